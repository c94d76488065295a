#include "dialect/provenance/provenance.hpp"

#include "bridge/interps/evaluation.hpp"
#include "dialect/commands/commands.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance/running_code.hpp"
#include "dialect/variables.hpp"
#include "host/built_ins.hpp"

#include <algorithm>

namespace tclshim::dialect {
namespace {

constexpr const char* assocKey = "tclshim::scripts";

/// The file of Tcl's library that has tcl_endOfWord and its relatives. They take and return string
/// indices, and so must count as their caller does.
constexpr std::string_view wordProcedures = "/word.tcl";

} // namespace

void Provenance::install(Tcl_Interp* interp) {
    tcl9::Tcl_SetAssocData(
        interp, assocKey,
        [](void* data, Tcl_Interp*) { delete static_cast<std::shared_ptr<Provenance>*>(data); },
        new std::shared_ptr(std::make_shared<Provenance>(interp)));
}

std::shared_ptr<Provenance> Provenance::of(Tcl_Interp* interp) {
    void* data = tcl9::Tcl_GetAssocData(interp, assocKey, nullptr);
    return data != nullptr ? *static_cast<std::shared_ptr<Provenance>*>(data) : nullptr;
}

Provenance* Provenance::peek(Tcl_Interp* interp) {
    void* data = tcl9::Tcl_GetAssocData(interp, assocKey, nullptr);
    return data != nullptr ? static_cast<std::shared_ptr<Provenance>*>(data)->get() : nullptr;
}

void Provenance::prepareForOldCode() {
    if (std::exchange(isPrepared_, true)) {
        return;
    }
    isTclsOwn(""); // This finds Tcl's library now, while a file system may run scripts.
    serveCommands(interp_);
    serveVariables(interp_);
    for (const tcl9::CmdFrame* frame = host::framesOf(interp_).cmdFramePtr; frame != nullptr;
         frame = frame->nextPtr) {
        if (Tcl_Obj* file = host::scriptOf(interp_, *frame).file) {
            rulesOfFile(host::text(file));
        }
    }
}

void Provenance::makeAllOld() {
    if (std::exchange(isAllOld_, true)) {
        return;
    }
    hasLoadedOldCode_ = true;
    for (auto& [file, isOld] : isOldByFile_) {
        isOld = isOld || (!isTclsOwn(file) && !file.ends_with(indexName) && !isInTcl9Package(file));
    }
    for (Scope* scope : scopes_) {
        oldScopes_ += std::exchange(scope->traits_.isOld, true) ? 0 : 1;
    }
    prepareForOldCode();
    forgetVerdicts(interp_);
}

const Scope* Provenance::innermost() const {
    const auto found = std::find_if(scopes_.rbegin(), scopes_.rend(), [&](const Scope* scope) {
        return scope->coroutine_ == host::framesOf(interp_).execEnvPtr;
    });
    return found != scopes_.rend() ? *found : nullptr;
}

const Scope* Provenance::scopeAbove(const tcl9::CmdFrame* frame) const {
    const auto found = std::find_if(scopes_.rbegin(), scopes_.rend(), [&](const Scope* scope) {
        return scope->below_ == frame && scope->coroutine_ == host::framesOf(interp_).execEnvPtr;
    });
    return found != scopes_.rend() ? *found : nullptr;
}

Offers* Provenance::offers() const {
    const Scope* scope = innermost();
    return scope != nullptr ? scope->traits_.offers.get() : nullptr;
}

void Provenance::remember(const std::string& file, bool isOld) {
    const auto [entry, isNew] = isOldByFile_.try_emplace(file, isOld);
    const bool hasChanged = std::exchange(entry->second, isOld) != isOld;
    if ((isNew || hasChanged) && !file.ends_with(indexName) && !isTclsOwn(file)) {
        (isOld ? oldTexts : tcl9Texts).addFile(file);
    }
}

Rules Provenance::rulesOfFile(std::string_view file) {
    if (file.ends_with(wordProcedures) && isTclsOwn(file)) {
        return Rules::callers;
    }
    const auto known = isOldByFile_.find(file);
    bool isOld = known != isOldByFile_.end() && known->second;
    if (file.ends_with(indexName)) {
        // An index may have defined a procedure to load its package.
        const Scope* scope = innermost();
        isOld = isOld ||
                (scope != nullptr && scope->traits_.isOld && isBelow(file, scope->traits_.home));
    } else if (known == isOldByFile_.end()) {
        isOld = !isTclsOwn(file) &&
                ((isAllOld_ && !isInTcl9Package(file)) || isEvaluatedByOldBinary(file));
        remember(std::string(file), isOld);
    }
    return isOld ? Rules::tcl86 : Rules::tcl9;
}

/// Whether the file is running, and was started by an old binary rather than by `source`.
bool Provenance::isEvaluatedByOldBinary(std::string_view file) const {
    const bridge::Evaluation* evaluation = bridge::Evaluation::innermost();
    if (evaluation == nullptr || evaluation->interp != interp_ || !evaluation->script.empty()) {
        return false;
    }
    const tcl9::CmdFrame* frame = host::framesOf(interp_).cmdFramePtr;
    while (frame != nullptr && frame->nextPtr != evaluation->below) {
        frame = frame->nextPtr;
    }
    Tcl_Obj* running = frame != nullptr ? host::scriptOf(interp_, *frame).file : nullptr;
    return running != nullptr && host::text(running) == file;
}

bool Provenance::judgeFile(const std::string& file) {
    const bool isOld = isOldFile(file);
    const bool isOrdinary = !file.ends_with(indexName) && !isTclsOwn(file);
    if (isOrdinary && !isOldByFile_.contains(file) && nativeName(file).empty()) {
        (isOld ? oldTexts : tcl9Texts).addContents(contentsOf(file));
    }
    if (isOrdinary && isAllOld_ && !isOld) {
        tcl9Folders_.insert(parentOf(file)); // Its package may auto-load more from there.
    }
    remember(file, isOld);
    return isOld;
}

bool Provenance::isOldFile(const std::string& file) {
    if (isTclsOwn(file)) {
        return false;
    }
    const Scope* scope = innermost();
    const bool isInOldScope = scope != nullptr && scope->traits_.isOld;
    if (scope != nullptr && (scope->traits_.offers || isBelow(file, scope->traits_.home))) {
        return isInOldScope;
    }
    if (file.ends_with(indexName)) {
        return false; // Tcl's own search must go on finding what it finds without the shim.
    }
    // Tcl's library sources files on behalf of others: the auto-loader, tcl_findLibrary.
    const std::string caller = fileOfCaller(interp_, "source");
    const bool isAnonymous = caller.empty() || isTclsOwn(caller);
    const bool isFromOldCode = isAnonymous ? isInOldScope : rulesOfFile(caller) == Rules::tcl86;
    if (const std::string folder = oldFolderAbove(file); !folder.empty()) {
        // If the calling script is not old but lies in the same folder, the folder is not the
        // package's alone, and the file may be the user's.
        return isFromOldCode || isAnonymous || !isBelow(caller, folder);
    }
    if (isAllOld_) {
        const bool isInTcl9Scope = scope != nullptr && !isInOldScope;
        return !isInTcl9Package(file) && (isAnonymous ? !isInTcl9Scope : isFromOldCode);
    }
    return isFromOldCode && (isInOldScope || isBelow(file, parentOf(caller)));
}

bool Provenance::isInTcl9Package(std::string_view file) const {
    return std::ranges::any_of(tcl9Folders_,
                               [file](const std::string& home) { return isBelow(file, home); });
}

bool Provenance::isTclsOwn(std::string_view file) {
    if (Tcl_Obj* library =
            library_.empty() ? host::peekVariable(interp_, "tcl_library") : nullptr) {
        library_ = normalFolder(host::text(library));
    }
    return isBelow(file, library_);
}

std::string Provenance::oldFolderAbove(const std::string& file) const {
    if (std::ranges::none_of(oldFolders_, [&](const auto& old) { return isBelow(file, old); })) {
        return {};
    }
    std::string folder = parentOf(file);
    while (!folder.empty() && !isOldFolder(folder)) {
        folder = hasIndex(folder) ? "" : parentOf(folder);
    }
    return folder;
}

void Provenance::mark(const tcl9::Proc& procedure, bool isOld) {
    constexpr std::size_t fewest = 64;
    if (marks_.size() > 2 * marksAfterSweep_ + fewest) {
        std::erase_if(marks_, [](const auto& entry) { return !host::isShared(entry.first); });
        marksAfterSweep_ = marks_.size();
    }
    marks_[procedure.bodyPtr] = {host::Ref(procedure.bodyPtr), isOld};
}

std::optional<bool> Provenance::markOf(const tcl9::Proc& procedure) const {
    const auto found = marks_.find(procedure.bodyPtr);
    return found != marks_.end() ? std::optional(found->second.second) : std::nullopt;
}

Scope::Scope(std::shared_ptr<Provenance> provenance, Traits traits)
    : provenance_(std::move(provenance)), traits_(std::move(traits)),
      coroutine_(host::framesOf(provenance_->interp_).execEnvPtr),
      below_(host::framesOf(provenance_->interp_).cmdFramePtr),
      level_(host::framesOf(provenance_->interp_).varFramePtr) {
    Tcl_Interp* interp = provenance_->interp_;
    tcl9::Tcl_Preserve(interp);
    if (traits_.isOld) {
        provenance_->prepareForOldCode();
        autoPath_ = host::Ref(host::peekVariable(interp, "auto_path"));
        if (!traits_.home.empty()) {
            provenance_->oldFolders_.insert(traits_.home);
        }
        provenance_->hasLoadedOldCode_ |= traits_.offers == nullptr;
        ++provenance_->oldScopes_;
    } else if (!traits_.home.empty()) {
        provenance_->tcl9Folders_.insert(traits_.home);
    }
    provenance_->scopes_.push_back(this);
}

Scope::~Scope() {
    Tcl_Interp* interp = provenance_->interp_;
    std::erase(provenance_->scopes_, this);
    provenance_->oldScopes_ -= traits_.isOld ? 1 : 0;
    if (provenance_->hasOldCode() && !tcl9::Tcl_InterpDeleted(interp)) {
        if (traits_.isOld) {
            adoptAutoloadFolders();
        }
        serveThreadCommands(interp);
    }
    tcl9::Tcl_Release(interp);
}

/// A folder that old code puts on auto_path for its tclIndex holds more of its scripts.
void Scope::adoptAutoloadFolders() {
    const host::Ref now(host::peekVariable(provenance_->interp_, "auto_path"));
    if (now == autoPath_ || traits_.offers) {
        return;
    }
    for (Tcl_Obj* entry : host::elementsOf(now)) {
        const std::string folder(host::text(entry));
        const bool isAdded =
            std::ranges::none_of(host::elementsOf(autoPath_),
                                 [&](Tcl_Obj* before) { return host::text(before) == folder; });
        if (isAdded && exists(folder + "/tclIndex") && !hasIndex(folder)) {
            provenance_->oldFolders_.insert(normalFolder(folder));
        }
    }
}

void Scope::holdForCommand(Tcl_Interp* interp, Traits traits) {
    const auto end = [](void** data, Tcl_Interp*, int code) {
        delete static_cast<Scope*>(data[0]);
        return code;
    };
    tcl9::Tcl_NRAddCallback(interp, end, new Scope(Provenance::of(interp), std::move(traits)),
                            nullptr, nullptr, nullptr);
}

} // namespace tclshim::dialect
