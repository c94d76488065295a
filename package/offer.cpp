#include "package/offer.hpp"

#include "dialect/quirks.hpp"
#include "host/built_ins.hpp"
#include "host/lists.hpp"
#include "package/contents.hpp"

#include <algorithm>

namespace tclshim::package {
namespace {

bool isUnstable(const Offer& offer) {
    return offer.version.find_first_of("ab") != std::string::npos;
}

} // namespace

bool Wanted::isMetBy(std::string_view version) const {
    const auto satisfies = [&](std::string_view range) {
        return host::askText(interp, *host::builtIn::package, {"vsatisfies", version, range});
    };
    const host::Words ranges = host::elementsOf(requirements);
    bool isMet = ranges.empty() && !satisfies("0-").empty();
    for (Tcl_Obj* range : ranges) {
        const std::string answer = satisfies(host::text(range));
        if (answer.empty()) {
            return false;
        }
        isMet = isMet || answer == "1";
    }
    return isMet;
}

int Wanted::compare(const Offer& left, const Offer& right) const {
    const std::string order =
        host::askText(interp, *host::builtIn::package, {"vcompare", left.version, right.version});
    return static_cast<int>(order == "1") - static_cast<int>(order == "-1");
}

std::optional<Offer> Wanted::best(const Offers& offers) const {
    const bool wantsStable = offers.size() > 1 && !std::ranges::all_of(offers, isUnstable) &&
                             host::askText(interp, *host::builtIn::package, {"prefer"}) == "stable";
    const Offer* best = nullptr;
    for (const Offer& offer : offers) {
        if (!(wantsStable && isUnstable(offer)) &&
            (best == nullptr || compare(offer, *best) >= 0)) {
            best = &offer;
        }
    }
    return best != nullptr ? std::optional(*best) : std::nullopt;
}

Offer Wanted::inspect(std::string_view version, std::string_view script) const {
    Offer offer{std::string(version), std::string(script)};
    inspectContents(interp, offer);
    if (!offer.isSurelyOld && dialect::hasQuirk(interp, "old", name)) {
        offer.kind = Offer::Kind::old;
        offer.isSurelyOld = true;
    }
    return offer;
}

Offers Wanted::registered() const {
    Offers offers;
    for (const Offer& offer : allRegisteredUninspected()) {
        if (isMetBy(offer.version)) {
            offers.push_back(inspect(offer.version, offer.script));
        }
    }
    return offers;
}

Offers Wanted::allRegisteredUninspected() const {
    Offers offers;
    const host::Ref versions = host::builtIn::package->ask(interp, {"versions", name});
    for (Tcl_Obj* version : host::elementsOf(versions)) {
        offers.push_back({std::string(host::text(version)),
                          host::askText(interp, *host::builtIn::package,
                                        {"ifneeded", name, host::text(version)})});
    }
    return offers;
}

} // namespace tclshim::package
