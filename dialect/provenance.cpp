#include "dialect/provenance.hpp"

#include "dialect/global_fallback.hpp"
#include "dialect/paths.hpp"
#include "dialect/scripts.hpp"
#include "host/built_ins.hpp"

#include <algorithm>

namespace tclshim::dialect {
namespace {

constexpr const char* assocKey = "tclshim::scripts";
constexpr int traceFlags = TCL_GLOBAL_ONLY | TCL_TRACE_READS;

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

const Scope* Provenance::innermost() const {
    if (scopes_.empty()) {
        return nullptr;
    }
    const std::string coroutine = host::askText(interp_, *host::builtIn::infoCoroutine);
    const auto found = std::find_if(scopes_.rbegin(), scopes_.rend(), [&](const Scope* scope) {
        return scope->coroutine_ == coroutine;
    });
    return found != scopes_.rend() ? *found : nullptr;
}

Offers* Provenance::offers() const {
    if (std::ranges::none_of(scopes_,
                             [](auto* scope) { return scope->traits_.offers != nullptr; })) {
        return nullptr; // A fast path: Tcl's own search calls `package ifneeded` hundreds of times.
    }
    const Scope* scope = innermost();
    return scope != nullptr ? scope->traits_.offers.get() : nullptr;
}

std::string Provenance::frameField(int level, const char* key) {
    const host::Ref frame = host::builtIn::infoFrame->ask(interp_, {std::to_string(-level)});
    Tcl_Obj* value = nullptr;
    if (frame) {
        tcl9::Tcl_DictObjGet(nullptr, frame, host::Ref(host::newString(key)), &value);
    }
    return std::string(value != nullptr ? host::text(value) : "");
}

int Provenance::callerLevel(const char* command) {
    if (host::isPlainCommand(interp_, command)) {
        return 0;
    }
    constexpr int deepestWrapping = 16;
    for (int level = 0; level < deepestWrapping; ++level) {
        const std::string call = frameField(level, "cmd");
        const std::string_view word = std::string_view(call).substr(0, call.find_first_of(" \t\\"));
        if (word.substr(word.starts_with("::") ? 2 : 0) == command) {
            return level;
        }
    }
    return 0;
}

bool Provenance::isCallerOld(const char* command) {
    return hasOldCode() && isOldCode(frameField(callerLevel(command), "file"));
}

bool Provenance::isNearestFileOld(const char* command) {
    if (!hasOldCode()) {
        return false;
    }
    constexpr int farthest = 8;
    const int caller = callerLevel(command);
    for (int level = caller; level <= caller + farthest; ++level) {
        if (const std::string file = frameField(level, "file"); !file.empty()) {
            return isOldCode(file) || (level != caller && isOldCode(""));
        }
    }
    return isOldCode("");
}

bool Provenance::isOldCode(const std::string& file) {
    const bool isIndex = file.ends_with(indexName);
    const auto known = isOldByFile_.find(file);
    if (known != isOldByFile_.end() && (known->second || !isIndex)) {
        return known->second;
    }
    const Scope* scope = innermost();
    if (scope == nullptr || !scope->traits_.isOld) {
        return false;
    }
    if (isIndex && isBelow(file, scope->traits_.home)) {
        return true; // A procedure that the index has defined to load its package.
    }
    // A file that began to run inside the Scope, but not through `source`, is one that the old
    // binary evaluates from C.
    const std::string script = host::askText(interp_, *host::builtIn::infoScript);
    return file.empty() || (script != scope->outerScript_ && normalFile(script) == file);
}

bool Provenance::judgeFile(const std::string& file) {
    const bool isOld = isOldFile(file);
    isOldByFile_[file] = isOld;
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
    const std::string caller = frameField(callerLevel("source"), "file");
    const bool isAnonymous = caller.empty() || isTclsOwn(caller);
    const bool isFromOldCode = isAnonymous ? isInOldScope : isOldCode(caller);
    if (const std::string folder = oldFolderAbove(file); !folder.empty()) {
        // If the calling script is not old but lies in the same folder, the folder is not the
        // package's alone, and the file may be the user's.
        return isFromOldCode || isAnonymous || !isBelow(caller, folder);
    }
    return isFromOldCode && (isInOldScope || isBelow(file, parentOf(caller)));
}

bool Provenance::isTclsOwn(const std::string& file) {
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

char* Provenance::readVersion(void* data, Tcl_Interp* interp, const char*, const char*, int) {
    const auto& variable = *static_cast<VersionVariable*>(data);
    const Scope* scope = variable.owner->innermost();
    const bool isOld = scope != nullptr && scope->traits_.isOld;
    tcl9::Tcl_SetVar2Ex(interp, variable.name, nullptr,
                        isOld ? host::newString(variable.oldValue) : variable.trueValue.get(),
                        TCL_GLOBAL_ONLY);
    return nullptr;
}

void Provenance::enterOldScope() {
    if (oldScopes_++ != 0) {
        return;
    }
    if (!std::exchange(hasHadOldScope_, true)) {
        interceptForOldCode(interp_);
    }
    startGlobalFallback(interp_);
    for (VersionVariable& variable : versions_) {
        variable.trueValue = host::Ref(host::peekVariable(interp_, variable.name));
        if (variable.trueValue) {
            tcl9::Tcl_TraceVar2(interp_, variable.name, nullptr, traceFlags, readVersion,
                                &variable);
        }
    }
}

void Provenance::leaveOldScope() {
    if (--oldScopes_ != 0) {
        return;
    }
    stopGlobalFallback(interp_);
    for (VersionVariable& variable : versions_) {
        if (variable.trueValue) {
            tcl9::Tcl_UntraceVar2(interp_, variable.name, nullptr, traceFlags, readVersion,
                                  &variable);
            tcl9::Tcl_SetVar2Ex(interp_, variable.name, nullptr, variable.trueValue,
                                TCL_GLOBAL_ONLY);
        }
    }
}

Scope::Scope(std::shared_ptr<Provenance> provenance, Traits traits)
    : provenance_(std::move(provenance)), traits_(std::move(traits)),
      coroutine_(host::askText(provenance_->interp_, *host::builtIn::infoCoroutine)) {
    Tcl_Interp* interp = provenance_->interp_;
    tcl9::Tcl_Preserve(interp);
    provenance_->scopes_.push_back(this);
    if (traits_.isOld) {
        outerScript_ = host::askText(interp, *host::builtIn::infoScript);
        autoPath_ = host::Ref(host::peekVariable(interp, "auto_path"));
        if (!traits_.home.empty()) {
            provenance_->oldFolders_.insert(traits_.home);
        }
        provenance_->hasLoadedOldCode_ |= traits_.offers == nullptr;
        provenance_->enterOldScope();
    }
}

Scope::~Scope() {
    Tcl_Interp* interp = provenance_->interp_;
    std::erase(provenance_->scopes_, this);
    if (traits_.isOld && !tcl9::Tcl_InterpDeleted(interp)) {
        adoptAutoloadFolders();
        provenance_->leaveOldScope();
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
