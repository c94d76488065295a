#include "package/search.hpp"

#include "dialect/paths.hpp"
#include "dialect/provenance/provenance.hpp"
#include "dialect/quirks.hpp"
#include "host/lists.hpp"
#include "package/index_reader.hpp"
#include "package/modules.hpp"

#include <algorithm>

namespace tclshim::package {
namespace {

void appendOffers(Offers& to, const Offers& more) {
    to.insert(to.end(), more.begin(), more.end());
}

Offers offersIn(const Wanted& wanted, const Reading& reading, const std::string& file) {
    Offers offers;
    for (Tcl_Obj* call : reading.calls) {
        const host::Words words = host::elementsOf(call);
        if (host::text(words[0]) == wanted.name && wanted.isMetBy(host::text(words[1]))) {
            Offer& offer =
                offers.emplace_back(wanted.inspect(host::text(words[1]), host::text(words[2])));
            offer.file = file;
            offer.autoPath = reading.addedFolders;
            if (offer.home.empty()) {
                offer.home = dialect::normalFolder(dialect::parentOf(file));
            }
        }
    }
    return offers;
}

/// An index may need what the indexes that lead to it define, so those run first.
Reading readInProgram(Tcl_Interp* interp, const std::string& file,
                      const std::vector<std::string>& ledToBy, SearchMemory& memory) {
    for (const std::string& earlier : ledToBy) {
        if (!memory.readByProgram.contains(earlier)) {
            readInProgram(interp, earlier, {}, memory);
        }
    }
    if (!memory.beingRead.insert(file).second) {
        return {};
    }
    Reading reading = readIndex(interp, file, true);
    memory.beingRead.erase(file);
    memory.readByProgram.insert(file);
    return reading;
}

std::vector<Place> placesAddedBy(const Reading& as86, const Reading& as9) {
    std::vector<Place> places;
    for (const bool isForModules : {false, true}) {
        const auto list = isForModules ? &Reading::addedModulePaths : &Reading::addedFolders;
        for (const std::string& path : as9.*list) {
            places.push_back({path, isForModules, false});
        }
        for (const std::string& path : as86.*list) {
            if (std::ranges::count(as9.*list, path) == 0) {
                places.push_back({path, isForModules, true});
            }
        }
    }
    return places;
}

/// Goes through the folders as tclPkgUnknown does: from the last to the first, so that an earlier
/// folder's offer replaces a later one's. A folder that an index adds comes next.
class Search {
public:
    Search(const Wanted& wanted, const Reach& reach, const std::optional<Offer>& known,
           SearchMemory& memory)
        : wanted_(wanted), reach_(reach), known_(known), memory_(memory), scratch_(wanted.interp) {}

    Findings run() && {
        for (Tcl_Obj* folder : host::elementsOf(reach_.folders)) {
            waiting_.push_back({{std::string(host::text(folder))}});
        }
        if (reach_.hasModulesAndQuirks) {
            found_.for9 = tcl9Modules(wanted_);
            found_.modulesFor86 = tcl86Modules(wanted_);
            for (const dialect::Quirk& quirk : dialect::quirksOfKind(wanted_.interp, "folder")) {
                const Place folder{quirk.subject, false, true};
                add({folder, std::string(host::text(quirk.row))});
            }
        }
        while (!waiting_.empty()) {
            const Stop stop = std::move(waiting_.back());
            waiting_.pop_back();
            if (seenFolders_.insert(stop.place.path).second) {
                const auto indexes = indexesIn(stop.place.path);
                for (const IndexSummary& index : *indexes) {
                    visit(index, stop);
                }
            }
        }
        return std::move(found_);
    }

private:
    /// A place, and how the search came to it.
    struct Stop {
        Place place;
        std::string quirk{};
        std::vector<std::string> ledToBy{};
    };

    void add(Stop stop) {
        const Place& place = stop.place;
        if (place.isForModules) {
            appendOffers(place.isOnlyFor86 ? found_.modulesFor86 : found_.for9,
                         modulesIn(wanted_, place.path,
                                   place.isOnlyFor86 ? Offer::Kind::old : Offer::Kind::native));
        } else if (std::ranges::none_of(waiting_, [&](const Stop& other) {
                       return other.place.path == place.path;
                   })) {
            waiting_.push_back(std::move(stop));
        }
    }

    std::shared_ptr<const std::vector<IndexSummary>> indexesIn(const std::string& folder) {
        if (!memory_.summaries.contains(folder) ||
            (reach_.isThorough && listedAfresh_.insert(folder).second)) {
            memory_.summaries[folder] =
                std::make_shared<std::vector<IndexSummary>>(summariseIndexes(Path::of(folder)));
            listedAfresh_.insert(folder);
        }
        return memory_.summaries[folder];
    }

    /// Whether the index extends the search, and one of the indexes below it has the package.
    bool mayLeadToPackage(const IndexSummary& index) {
        if (!index.extendsSearch) {
            return false;
        }
        const auto below = indexesIn(index.folder.name);
        return std::ranges::any_of(
            *below, [&](const IndexSummary& other) { return other.mentions(wanted_.name); });
    }

    /// Whether Tcl has read this index already, and has got an old binary from it. Making a scratch
    /// interpreter only to learn the same would slow down the plainest case.
    bool isKnownAlready(const IndexSummary& index) const {
        return known_ && known_->isSurelyOld && !index.extendsSearch &&
               dialect::normalFolder(index.folder.name) == known_->home;
    }

    void visit(const IndexSummary& index, const Stop& stop) {
        if (!index.extendsSearch && !index.mayOffer(wanted_.name)) {
            return;
        }
        const std::string file = (index.folder + dialect::indexName).name;
        if (!seenIndexes_.insert(file).second) {
            return;
        }
        if (isKnownAlready(index)) {
            found_.for86.push_back(*known_);
        } else if (index.mayOffer(wanted_.name) ||
                   (memory_.additions[file].empty() &&
                    (reach_.isThorough || mayLeadToPackage(index)))) {
            read(index, file, stop);
        }
        std::vector<std::string> ledToBy = stop.ledToBy;
        ledToBy.push_back(file);
        for (const Place& place : memory_.additions[file]) {
            add({place, stop.quirk, ledToBy});
        }
    }

    /// Whether an index that a scratch interpreter cannot run is so likely to hold the wanted
    /// package for 8.6 that the program's interpreter should run it.
    bool isWorthDisturbing(const IndexSummary& index, const Stop& stop, const Reading& as9) {
        if (!index.mentions(wanted_.name) && !mayLeadToPackage(index)) {
            return false;
        }
        const Wanted anyVersion{wanted_.interp, wanted_.name, {}};
        return stop.place.isOnlyFor86 ||
               ((index.asksVersion || as9.isConclusive) &&
                std::ranges::none_of(anyVersion.registered(), &Offer::isUsableByTcl9));
    }

    void read(const IndexSummary& index, const std::string& file, const Stop& stop) {
        // Once old code runs, an old index that names the package needs no trial first.
        const bool skipsScratch = stop.place.isOnlyFor86 && index.mentions(wanted_.name) &&
                                  dialect::Provenance::of(wanted_.interp)->hasOldCode();
        Reading as86 = skipsScratch ? Reading{} : scratch_.read(file, true);
        const Reading as9 = stop.place.isOnlyFor86 ? Reading{} : scratch_.read(file, false);
        const bool isInProgram = !as86.isConclusive && isWorthDisturbing(index, stop, as9);
        if (isInProgram) {
            as86 = readInProgram(wanted_.interp, file, stop.ledToBy, memory_);
        }
        memory_.additions[file] = placesAddedBy(as86, as9);

        const Offers for9 = offersIn(wanted_, as9, file);
        found_.mayLackSomeFor9 |= !stop.place.isOnlyFor86 && !as9.isConclusive && for9.empty() &&
                                  index.mentions(wanted_.name);
        Offers for86 = offersIn(wanted_, as86, file);
        for (const Offer& offer : for9) {
            if (as86.isConclusive && std::ranges::count(for86, offer) == 0) {
                found_.onlyFor9.push_back(offer);
            }
        }
        for (Offer& offer : for86) {
            if (std::ranges::count(for9, offer) == 0) {
                offer.kind = Offer::Kind::old;
            }
            offer.quirk = stop.quirk;
            offer.ledToBy = stop.ledToBy;
            offer.isOnlyFromScratchInterp = !isInProgram;
        }
        appendOffers(found_.for9, for9);
        appendOffers(found_.for86, for86);
    }

    const Wanted& wanted_;
    const Reach& reach_;
    const std::optional<Offer>& known_;
    SearchMemory& memory_;
    ScratchInterp scratch_;
    std::vector<Stop> waiting_;
    std::set<std::string> seenFolders_;
    std::set<std::string> seenIndexes_;
    std::set<std::string> listedAfresh_;
    Findings found_;
};

} // namespace

Findings search(const Wanted& wanted, const Reach& reach, const std::optional<Offer>& known,
                SearchMemory& memory) {
    return Search(wanted, reach, known, memory).run();
}

std::optional<Offer> confirm(const Wanted& wanted, Offer offer, SearchMemory& memory) {
    if (!offer.isOnlyFromScratchInterp) {
        return offer;
    }
    const Reading reading = readInProgram(wanted.interp, offer.file, offer.ledToBy, memory);
    const Offers offers = offersIn(wanted, reading, offer.file);
    std::optional<Offer> confirmed = std::ranges::count(offers, offer) != 0
                                         ? *std::ranges::find(offers, offer)
                                         : wanted.best(offers);
    if (confirmed) {
        confirmed->kind = Offer::Kind::old;
        confirmed->quirk = offer.quirk;
    }
    return confirmed;
}

} // namespace tclshim::package
