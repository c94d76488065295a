#include "package/choice.hpp"

#include <algorithm>

namespace tclshim::package {
namespace {

/// The best offer that is not old and may displace `tcls`, which is. Plain scripts are no build for
/// Tcl 9, so they do not displace a later version.
std::optional<Offer> bestForTcl9(const Wanted& wanted, Offers known, const Offer& tcls) {
    std::erase_if(known, [&](const Offer& offer) {
        return !offer.isUsableByTcl9() ||
               (offer.kind == Offer::Kind::plain && wanted.compare(offer, tcls) < 0);
    });
    return wanted.best(known);
}

/// The old offers in the order in which 8.6 would register them. Those that no index on auto_path
/// makes any more are left from an earlier search, and so come first.
Offers oldOffers(const Offers& known, const Findings& found) {
    Offers offers;
    for (const Offer& offer : known) {
        if (offer.isOld() && std::ranges::count(found.for86, offer) == 0) {
            offers.push_back(offer);
        }
    }
    for (const Offer& offer : found.for86) {
        if (const auto same = std::ranges::find(known, offer); same != known.end()) {
            offers.push_back(*same);
        } else {
            offers.push_back(offer);
        }
    }
    std::erase_if(offers, [](const Offer& offer) { return !offer.isOld(); });
    return offers;
}

void appendBestFirst(const Wanted& wanted, Offers offers, bool broken, Offers& ranked) {
    std::erase_if(offers, [broken](const Offer& offer) { return offer.isBroken != broken; });
    while (const std::optional<Offer> best = wanted.best(offers)) {
        ranked.push_back(*best);
        std::erase(offers, *best);
    }
}

} // namespace

Offers rankOffers(const Wanted& wanted, Offers known, const Findings& found,
                  bool isProgramsChoice) {
    for (Offer& offer : known) {
        if (!offer.isSurelyOld && !offer.isBroken &&
            std::ranges::count(found.onlyFor9, offer) != 0) {
            offer.kind = Offer::Kind::native;
        }
    }
    const std::optional<Offer> tcls = wanted.best(known);
    if (tcls && tcls->isUsableByTcl9()) {
        return {*tcls};
    }
    if (tcls && tcls->isOld()) {
        if (const std::optional<Offer> other = bestForTcl9(wanted, known, *tcls)) {
            return {*other};
        }
        // 8.6 does not search when the program has registered a version that will do. Without
        // a home, the offer cannot be from an index that has since left auto_path.
        if (!tcls->isBroken &&
            (isProgramsChoice ||
             (tcls->home.empty() && std::ranges::count(found.for86, *tcls) == 0))) {
            return {*tcls};
        }
    }
    // 8.6 reads no index if it finds a module.
    Offers ranked;
    const Offers old = oldOffers(known, found);
    appendBestFirst(wanted, found.modulesFor86, false, ranked);
    appendBestFirst(wanted, old, false, ranked);
    if (tcls) {
        ranked.push_back(*tcls);
    } else {
        appendBestFirst(wanted, old, true, ranked);
    }
    return ranked;
}

} // namespace tclshim::package
