#include "package/requests.hpp"

#include "dialect/quirks.hpp"
#include "host/built_ins.hpp"
#include "host/log.hpp"
#include "package/choice.hpp"
#include "package/find_library.hpp"
#include "package/index_reader.hpp"

#include <algorithm>
#include <array>

namespace tclshim::package {
namespace {

constexpr const char* requestsKey = "tclshim::requests";

/// Whether the `package unknown` handler is the one that Tcl's init.tcl sets.
bool hasStockHandler(Tcl_Interp* interp) {
    return host::askText(interp, *host::builtIn::package, {"unknown"}) ==
           "::tcl::tm::UnknownHandler ::tclPkgUnknown";
}

host::Ref autoPathOf(Tcl_Interp* interp) {
    return host::Ref(host::peekVariable(interp, autoPathVariable));
}

bool failedWith(Tcl_Interp* interp, std::string_view errorCode) {
    const host::Ref options(tcl9::Tcl_GetReturnOptions(interp, TCL_ERROR));
    Tcl_Obj* code = nullptr;
    tcl9::Tcl_DictObjGet(nullptr, options, host::Ref(host::newString("-errorcode")), &code);
    return code != nullptr && host::text(code) == errorCode;
}

/// Whether the error is Tcl 9's refusal of a `package require Tcl` that 8.6 would meet.
bool failedForWantOfTcl8(Tcl_Interp* interp) {
    constexpr std::string_view need = ", need ";
    const std::string message(host::text(host::result(interp)));
    if (!message.starts_with("version conflict for package \"Tcl\": have 9") ||
        !failedWith(interp, "TCL PACKAGE VERSIONCONFLICT")) {
        return false;
    }
    const host::Ref ranges(host::newString(message.substr(message.find(need) + need.size())));
    return Wanted{interp, "Tcl", ranges}.isMetBy(TCL_PATCH_LEVEL);
}

void extendAutoPath(Tcl_Interp* interp, const std::vector<std::string>& folders) {
    for (const std::string& folder : folders) {
        if (std::ranges::count(host::elementsOf(autoPathOf(interp)), folder, host::text) == 0) {
            tcl9::Tcl_SetVar2Ex(interp, autoPathVariable, nullptr, host::newString(folder),
                                TCL_GLOBAL_ONLY | TCL_APPEND_VALUE | TCL_LIST_ELEMENT);
        }
    }
}

} // namespace

/// One `package require`. It lasts until the work that the command schedules is done.
class Request {
public:
    static int start(Requests& owner, const host::Original& original, host::Words words,
                     Wanted wanted) {
        auto* request = new Request(owner, original, words, std::move(wanted));
        const auto end = [](void** data, Tcl_Interp*, int code) {
            delete static_cast<Request*>(data[0]);
            return code;
        };
        tcl9::Tcl_NRAddCallback(request->interp_, end, request, nullptr, nullptr, nullptr);
        return request->beforeTcl();
    }

    Request(const Request&) = delete;
    Request& operator=(const Request&) = delete;
    ~Request() { std::erase(owner_.underWay_, this); }

    const std::string& name() const { return wanted_.name; }
    bool isLoadingChoice() const { return isLoadingChoice_; }

    /// Another coroutine may run while this request's is suspended.
    bool isInRunningCoroutine() const {
        return coroutine_ == host::askText(interp_, *host::builtIn::infoCoroutine);
    }

    void noteTclsSearch() {
        if (!searchedFolders_) {
            searchedFolders_ = autoPathOf(interp_);
        }
    }

    void noteVersionQuery() {
        if (!searchedFolders_ && !tclsChoice_ && hasStockHandler(interp_)) {
            noteTclsSearch();
        }
    }

    /// Takes an offer that is on its way to Tcl's table, if offers are withheld from now on.
    bool withhold(std::string_view version, std::string_view script) {
        const bool isSearching =
            !tclsChoice_ && !isLoadingChoice_ && owner_.underWay_.back() == this;
        if (!withheld_ && isSearching && wanted_.isMetBy(version) &&
            needsScope(wanted_.inspect(version, script)) &&
            dialect::presentVersion(interp_, name()).empty()) {
            startWithholding();
        }
        if (!withheld_ || !Wanted{interp_, name(), {}}.isMetBy(version)) {
            return false;
        }
        withheld_->push_back({std::string(version), std::string(script)});
        return true;
    }

    /// The script that is withheld for a version, unless it is old. Tcl's search for modules asks,
    /// and offers a module only if there is none.
    std::string withheldScript(std::string_view version) const {
        std::string script;
        for (const Offer& offer : withheld_.value_or(Offers())) {
            if (offer.version == version) {
                script = wanted_.inspect(version, offer.script).isOld() ? "" : offer.script;
            }
        }
        return script;
    }

    /// Gives Tcl what has been withheld, and returns the offers of it that meet the requirements.
    Offers stopWithholding() {
        Offers offers;
        for (const Offer& offer : std::exchange(withheld_, std::nullopt).value_or(Offers())) {
            registerOffer(offer);
            if (wanted_.isMetBy(offer.version)) {
                offers.push_back(wanted_.inspect(offer.version, offer.script));
            }
        }
        return offers;
    }

private:
    Request(Requests& owner, const host::Original& original, host::Words words, Wanted wanted)
        : owner_(owner), interp_(wanted.interp), original_(original), words_(words),
          wanted_(std::move(wanted)),
          coroutine_(host::askText(interp_, *host::builtIn::infoCoroutine)) {
        owner_.underWay_.push_back(this);
    }

    /// Whether the offer's scripts would be misjudged if Tcl loaded it straight from its search.
    bool needsScope(const Offer& offer) const {
        return offer.isOld() || dialect::Provenance::of(interp_)->isOldFolder(offer.home);
    }

    void startWithholding() {
        withheld_ = wanted_.allRegisteredUninspected();
        host::builtIn::package->ask(interp_, {"forget", name()});
    }

    void registerOffer(const Offer& offer) const {
        const host::Original& package = *host::builtIn::package;
        if (host::askText(interp_, package, {"ifneeded", name(), offer.version}) != offer.script ||
            offer.script.empty()) {
            package.ask(interp_, {"ifneeded", name(), offer.version, offer.script});
        }
    }

    int beforeTcl() {
        const Offers known = wanted_.registered();
        tclsChoice_ = wanted_.best(known);
        std::optional<Offer> choice;
        if (dialect::Provenance::of(interp_)->isAllOld() && !isProgramsChoice() &&
            hasStockHandler(interp_)) {
            choice = choose({}, searchAutoPath()); // With none known, only 8.6's offers count.
        }
        if (choice) {
            return load(*choice);
        }
        if (tclsChoice_ && tclsChoice_->isOld()) {
            const Findings found = searchAutoPath();
            if (mustAskHandler(known, found)) {
                startWithholding();
            } else {
                choice = choose(known, found);
            }
        } else if (!tclsChoice_ && owner_.hasFoundOld_ && hasStockHandler(interp_)) {
            // Tcl's search reads every index, and would do so in vain for each module of an old
            // tcllib. So try the old packages that earlier searches have seen.
            const Findings found = searchAutoPath();
            if (found.for9.empty() && !found.mayLackSomeFor9) {
                choice = choose(known, found);
            }
        }
        return choice ? load(*choice) : runTcl();
    }

    Findings searchAutoPath() {
        return search(wanted_, {autoPathOf(interp_), true}, tclsChoice_, owner_.memory_);
    }

    /// Whether the handler must run, though Tcl's table has an old version that would do. Only Tcl
    /// may supply a package for Tcl 9, and a program's own handler decides whether to search at
    /// all.
    bool mustAskHandler(const Offers& known, const Findings& found) const {
        const auto isNew = [&](const Offer& offer) {
            return std::ranges::count(known, offer) == 0;
        };
        const auto isNewForTcl9 = [&](const Offer& offer) {
            return isNew(offer) && offer.isUsableByTcl9();
        };
        const auto isFromElsewhere = [&](const Offer& offer) {
            return isNew(offer) && offer.home != tclsChoice_->home;
        };
        return found.mayLackSomeFor9 || std::ranges::any_of(found.for9, isNewForTcl9) ||
               (!hasStockHandler(interp_) &&
                (!found.modulesFor86.empty() || std::ranges::any_of(found.for86, isFromElsewhere)));
    }

    int runTcl() {
        // Whoever asks, the search is not old code, and neither is a new package that it finds.
        if (dialect::Provenance::of(interp_)->hasOldCode()) {
            dialect::Scope::holdForCommand(
                interp_, {.home = tclsChoice_ && !withheld_ ? tclsChoice_->home : ""});
        }
        const auto after = [](void** data, Tcl_Interp*, int code) noexcept {
            return static_cast<Request*>(data[0])->afterTcl(code);
        };
        tcl9::Tcl_NRAddCallback(interp_, after, this, nullptr, nullptr, nullptr);
        return original_(interp_, words_);
    }

    int afterTcl(int code) {
        if (tcl9::Tcl_InterpDeleted(interp_)) {
            return code;
        }
        const bool wasWithheld = withheld_.has_value();
        Offers known = stopWithholding();
        if (code != TCL_ERROR || !dialect::presentVersion(interp_, name()).empty()) {
            return code;
        }
        // An error of the handler stands, unless Tcl by itself would not have called it.
        if (wasWithheld && !tclsChoice_ && !failedWith(interp_, "TCL PACKAGE UNFOUND")) {
            return code;
        }
        if (!wasWithheld) {
            known = wanted_.registered();
        }
        const std::optional<Offer> tcls = wanted_.best(known);
        if (!wasWithheld && tcls && !tcls->isBroken) {
            return loadAgainIfOld(*tcls, code);
        }
        Tcl_InterpState failure = tcl9::Tcl_SaveInterpState(interp_, code);
        const bool isSettled = tcls && tcls->isUsableByTcl9();
        const std::optional<Offer> choice =
            choose(known, isSettled ? Findings()
                                    : search(wanted_, reachAfter(tcls), tcls, owner_.memory_));
        if (!choice || (!wasWithheld && (!choice->isOld() || choice == tcls))) {
            return tcl9::Tcl_RestoreInterpState(interp_, failure);
        }
        tcl9::Tcl_DiscardInterpState(failure);
        return load(*choice);
    }

    /// A package may demand Tcl 8 in a way that shows only when its script runs.
    int loadAgainIfOld(Offer offer, int code) {
        if (code != TCL_ERROR || offer.isOld() || !offer.isOnlyScripts ||
            !failedForWantOfTcl8(interp_)) {
            return code;
        }
        offer.kind = Offer::Kind::old;
        return load(offer);
    }

    /// tclshim searches no further than the program's `package unknown` handler has let Tcl search.
    Reach reachAfter(const std::optional<Offer>& tcls) const {
        if (searchedFolders_) {
            return {searchedFolders_, true, true};
        }
        if (hasStockHandler(interp_)) {
            return {tclsChoice_ ? autoPathOf(interp_) : host::Ref(), true, true};
        }
        if (tcls && !tcls->home.empty()) {
            return {host::Ref(host::newList(std::array{host::newString(tcls->home)})), false, true};
        }
        return {};
    }

    bool isProgramsChoice() const {
        if (!tclsChoice_) {
            return false;
        }
        const auto found = owner_.registeredByProgram_.find({name(), tclsChoice_->version});
        return found != owner_.registeredByProgram_.end() && found->second == tclsChoice_->script;
    }

    std::optional<Offer> choose(const Offers& known, const Findings& found) {
        for (const Offer& offer : rankOffers(wanted_, known, found, isProgramsChoice())) {
            if (std::optional<Offer> confirmed = confirm(wanted_, offer, owner_.memory_)) {
                return confirmed;
            }
        }
        return std::nullopt;
    }

    /// Has Tcl's own `package require` load exactly this offer.
    int load(const Offer& offer) {
        isLoadingChoice_ = true;
        registerOffer(offer);
        extendAutoPath(interp_, offer.autoPath);
        if (!offer.quirk.empty()) {
            host::log(name() + ": quirk: " + offer.quirk);
        }
        if (offer.isOld()) {
            host::log(name() + ' ' + offer.version + ": a package for Tcl 8, from " +
                      (offer.file.empty() ? "Tcl's search" : offer.file));
            owner_.hasFoundOld_ |= !offer.file.empty();
            helpFindLibrary(interp_);
        }
        dialect::Scope::holdForCommand(interp_, {.isOld = offer.isOld(), .home = offer.home});
        tcl9::Tcl_ResetResult(interp_);
        return original_.withNewWords(interp_,
                                      {words_[0], words_[1], host::newString("-exact"),
                                       host::newString(name()), host::newString(offer.version)});
    }

    Requests& owner_;
    Tcl_Interp* interp_;
    host::Original original_;
    host::Words words_;
    Wanted wanted_;
    std::string coroutine_;
    std::optional<Offer> tclsChoice_; ///< What Tcl would take from its table before any search.
    host::Ref searchedFolders_;       ///< auto_path as Tcl's search found it, if that has run.
    std::optional<Offers> withheld_;
    bool isLoadingChoice_ = false;
};

void Requests::install(Tcl_Interp* interp) {
    tcl9::Tcl_SetAssocData(
        interp, requestsKey, [](void* data, Tcl_Interp*) { delete static_cast<Requests*>(data); },
        new Requests);
}

Requests* Requests::of(Tcl_Interp* interp) {
    return static_cast<Requests*>(tcl9::Tcl_GetAssocData(interp, requestsKey, nullptr));
}

std::optional<int> Requests::answerIfPresent(const host::Original& original, Tcl_Interp* interp,
                                             host::Words words) const {
    if (!host::text(host::result(interp)).empty()) { // C code has called the procedure directly.
        tcl9::Tcl_ResetResult(interp);
    }
    const bool isExact = words.size() == 5 && host::text(words[2]) == "-exact";
    original(interp, std::array{words[0], provide_.get(), words[isExact ? 3 : 2]});
    if (host::text(host::result(interp)).empty()) {
        return std::nullopt;
    }
    if (words.size() == 3) {
        return TCL_OK;
    }
    const host::Ref version(host::result(interp));
    if (words.size() == 4 &&
        original(interp, std::array{words[0], vsatisfies_.get(), version.get(), words[3]}) ==
            TCL_OK &&
        host::text(host::result(interp)) == "1") {
        host::setResult(interp, version);
        return TCL_OK;
    }
    return original(interp, words);
}

int Requests::require(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    if (const std::optional<int> code = answerIfPresent(original, interp, words)) {
        return *code;
    }
    memory().forgotten.clear();
    const std::optional<dialect::PackageRequest> request = dialect::parseRequest(words);
    if (!request) {
        return original(interp, words);
    }
    Wanted wanted{interp, std::string(host::text(request->name)), request->requirements};
    if (Request* outer = innermostFor(wanted.name)) {
        if (outer->isLoadingChoice()) {
            return original(interp, words); // Tcl reports the circle.
        }
        outer->stopWithholding(); // A handler requires the package that it has just offered.
    }
    if (dialect::hasQuirk(interp, "stock", wanted.name)) {
        if (dialect::Provenance::of(interp)->hasOldCode()) {
            dialect::Scope::holdForCommand(interp, {});
        }
        return original(interp, words);
    }
    return Request::start(*this, original, words, std::move(wanted));
}

int Requests::ifneeded(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    const std::string_view name = host::text(words[2]);
    if (underWay_.empty() && openIndexes_ == 0 && words.size() == 5) {
        registeredByProgram_[{std::string(name), std::string(host::text(words[3]))}] =
            host::text(words[4]);
    }
    Request* request = innermostFor(name);
    if (request == nullptr || !request->isInRunningCoroutine()) {
        return original(interp, words);
    }
    if (words.size() == 4) {
        const std::string script = request->withheldScript(host::text(words[3]));
        host::setResult(interp, host::newString(script));
        return script.empty() ? original(interp, words) : TCL_OK;
    }
    return request->withhold(host::text(words[3]), host::text(words[4])) ? TCL_OK
                                                                         : original(interp, words);
}

void Requests::beginIndex() {
    ++openIndexes_;
    if (!underWay_.empty()) {
        underWay_.back()->noteTclsSearch();
    }
}

void Requests::noteVersionQuery() {
    if (!underWay_.empty()) {
        underWay_.back()->noteVersionQuery();
    }
}

std::string_view Requests::wantedName() const {
    return underWay_.empty() ? std::string_view() : underWay_.back()->name();
}

Request* Requests::innermostFor(std::string_view name) const {
    const auto found = std::find_if(underWay_.rbegin(), underWay_.rend(),
                                    [name](Request* request) { return request->name() == name; });
    return found != underWay_.rend() ? *found : nullptr;
}

} // namespace tclshim::package
