#include "host/interception.hpp"

#include "host/built_ins.hpp"
#include "host/lists.hpp"
#include "host/log.hpp"
#include "host/segments.hpp"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <vector>

namespace tclshim::host {
namespace {

/// Tcl 9's private struct Command, to which a Tcl_Command points. No function reads or sets its
/// nreProc, and Tcl_SetCommandInfo clears that field, after which the command cannot yield.
struct CommandRecord {
    void* before[4];
    tcl9::CompileProc* compileProc;
    void* objProc;
    void* objClientData;
    void* between[7];
    void* nreProc;
};
// abi/checks/tcl9.cpp holds Tcl's headers to the same numbers.
static_assert(offsetof(CommandRecord, compileProc) == 32 &&
              offsetof(CommandRecord, objProc) == 40 && offsetof(CommandRecord, nreProc) == 112);

CommandRecord* recordOf(Tcl_Command command) {
    return reinterpret_cast<CommandRecord*>(command);
}

/// Null if there is no such command.
CommandRecord* recordNamed(Tcl_Interp* interp, const char* name) {
    return recordOf(tcl9::Tcl_FindCommand(interp, name, nullptr, TCL_GLOBAL_ONLY));
}

bool takesSizes() {
    return isTcl9() && state.version >= abi::Version::tcl91;
}

/// Whether a command of Tcl 9 that has client data is written in C or is an ensemble, rather than a
/// script's procedure, alias or object.
bool isNative(Tcl_Interp* interp, const std::string& name) {
    if (builtIn::infoCmdtype->procedure() == nullptr) {
        return false;
    }
    const std::string type = askText(interp, *builtIn::infoCmdtype, {name});
    return type == "native" || type == "ensemble";
}

/// The procedures of a command on either host. They are null if a script has made the command.
CommandRecord plainCommandNamed(Tcl_Interp* interp, const std::string& name) {
    CommandRecord record{};
    if (Tcl_CmdInfo info{}; !isTcl9() && tcl86::Tcl_GetCommandInfo(interp, name.c_str(), &info)) {
        record.objProc = reinterpret_cast<void*>(info.objProc);
        record.objClientData = info.objClientData;
    } else if (const CommandRecord* found =
                   isTcl9() ? recordNamed(interp, name.c_str()) : nullptr) {
        record = *found;
    }
    return record.objClientData == nullptr || isNative(interp, name) ? record : CommandRecord{};
}

/// Whether the address is in the same library or program as the host's stubs table.
bool isInHost(const void* address) {
    return std::ranges::any_of(segmentsOfFileAt(state.table), [address](std::string_view segment) {
        return address >= segment.data() && address < segment.data() + segment.size();
    });
}

/// Tcl can look up a hidden command only to run it or to expose it.
CommandRecord* hiddenRecordNamed(Tcl_Interp* interp, const char* name) {
    constexpr const char* exposed = "tclshim exposed";
    Tcl_InterpState saved = tcl9::Tcl_SaveInterpState(interp, TCL_OK);
    CommandRecord* record = nullptr;
    if (tcl9::Tcl_ExposeCommand(interp, name, exposed) == TCL_OK) {
        record = recordNamed(interp, exposed);
        tcl9::Tcl_HideCommand(interp, exposed, name);
    }
    tcl9::Tcl_RestoreInterpState(interp, saved);
    return record;
}

/// Searches a namespace and all those below it.
CommandRecord* findExposed(Tcl_Interp* interp, const std::string& space, const auto& isWanted) {
    const Ref names = builtIn::infoCommands->ask(interp, {space + "::*"});
    for (Tcl_Obj* name : elementsOf(names)) {
        if (CommandRecord* record = recordNamed(interp, text(name).data()); isWanted(record)) {
            return record;
        }
    }
    const Ref children = builtIn::namespaceChildren->ask(interp, {space.empty() ? "::" : space});
    for (Tcl_Obj* child : elementsOf(children)) {
        if (CommandRecord* record = findExposed(interp, std::string(text(child)), isWanted)) {
            return record;
        }
    }
    return nullptr;
}

/// Finds a command wherever it is, and tries its first name before any other.
CommandRecord* findCommand(Tcl_Interp* interp, const char* name, const auto& isWanted) {
    for (const auto find : {recordNamed, hiddenRecordNamed}) {
        if (CommandRecord* record = find(interp, name); isWanted(record)) {
            return record;
        }
    }
    if (CommandRecord* record = findExposed(interp, "", isWanted)) {
        return record;
    }
    const Ref hidden = builtIn::interp->ask(interp, {"hidden"});
    for (Tcl_Obj* other : elementsOf(hidden)) {
        if (CommandRecord* record = hiddenRecordNamed(interp, text(other).data());
            isWanted(record)) {
            return record;
        }
    }
    return nullptr;
}

template <int code, typename Count>
int answerWith(void*, Tcl_Interp*, Count, Tcl_Obj* const*) {
    return code;
}

template <typename Count>
bool hasExpectedRecord(Tcl_Interp* interp, auto create) {
    const auto direct = answerWith<TCL_OK, Count>;
    const auto scheduling = answerWith<TCL_BREAK, Count>;
    Tcl_Command command = create(interp, "::tclshim trial", direct, scheduling, interp, nullptr);
    if (command == nullptr) { // The interpreter is being deleted.
        return true;
    }
    const CommandRecord record = *recordOf(command);
    tcl9::Tcl_DeleteCommandFromToken(interp, command);
    return record.objProc == reinterpret_cast<void*>(direct) && record.objClientData == interp &&
           record.nreProc == reinterpret_cast<void*>(scheduling);
}

} // namespace

Original Original::builtIn(Tcl_Interp* interp, const char* name) {
    const std::string fullName = std::string("::") + name;
    CommandRecord record = plainCommandNamed(interp, fullName);
    if (!isInHost(record.objProc)) {
        Tcl_Interp* untouched = common::Tcl_CreateInterp();
        record = plainCommandNamed(untouched, fullName);
        Tcl_DeleteInterp(untouched);
    }
    if (record.objProc == nullptr) {
        throw std::runtime_error("its \"" + std::string(name) +
                                 "\" is not the plain C command that tclshim expects");
    }
    Original command;
    command.name_ = name;
    command.procedure_ = record.objProc;
    command.nrProcedure_ = record.nreProc;
    command.compiler_ = record.compileProc;
    return command;
}

Original Original::named(Tcl_Interp* interp, const char* name) {
    Original command;
    command.name_ = name;
    if (const CommandRecord* record = recordNamed(interp, name)) {
        command.procedure_ = record->objProc;
        command.nrProcedure_ = record->nreProc;
    }
    return command;
}

int Original::withNewWords(Tcl_Interp* interp, Words words) const {
    const Ref list(newList(words));
    if (nrProcedure_ != nullptr) {
        retain(list);
        const auto releaseWords = [](void** data, Tcl_Interp*, int code) {
            discard(static_cast<Tcl_Obj*>(data[0]));
            return code;
        };
        tcl9::Tcl_NRAddCallback(interp, releaseWords, list.get(), nullptr, nullptr, nullptr);
    }
    return (*this)(interp, elementsOf(list));
}

Ref Original::ask(Tcl_Interp* interp, std::initializer_list<std::string_view> arguments) const {
    std::vector<Tcl_Obj*> words{newString(name_)};
    for (const std::string_view argument : arguments) {
        words.push_back(newString(argument));
    }
    const Ref owner(newList(words));
    Tcl_InterpState saved = tcl9::Tcl_SaveInterpState(interp, TCL_OK);
    // Tcl_ResetResult would copy a pending error to ::errorInfo, and so run its traces.
    setResult(interp, newString(""));
    Ref answer((*this)(interp, words) == TCL_OK ? result(interp) : nullptr);
    tcl9::Tcl_RestoreInterpState(interp, saved);
    return answer;
}

void Original::copyAs(Tcl_Interp* interp, const char* name) const {
    if (takesSizes()) {
        tcl9::Tcl_CreateObjCommand2(
            interp, name, reinterpret_cast<tcl9::Tcl_ObjCmdProc2*>(procedure_), nullptr, nullptr);
    } else {
        tcl9::Tcl_CreateObjCommand(interp, name, reinterpret_cast<Tcl_ObjCmdProc*>(procedure_),
                                   nullptr, nullptr);
    }
}

int runToEnd(tcl9::Tcl_ObjCmdProc2* procedure, void* data, Tcl_Interp* interp, Words words) {
    return tcl9::Tcl_NRCallObjProc2(interp, procedure, data, std::ssize(words), words.data());
}

void detail::intercept(Tcl_Interp* interp, const Original& command, void* schedule, void* run,
                       tcl9::CompileProc* compiler) {
    CommandRecord* record = findCommand(interp, command.name(), [&](const CommandRecord* other) {
        return other != nullptr && (other->objProc == command.procedure() ||
                                    other->objProc == schedule || other->objProc == run);
    });
    if (record == nullptr) {
        log("Tcl's own \"" + std::string(command.name()) + "\" is gone from this interpreter");
        return;
    }
    if (compiler != nullptr && record->compileProc != nullptr) {
        record->compileProc = compiler;
    }
    if (record->nreProc == nullptr) {
        record->objProc = schedule;
        return;
    }
    // Tcl recognises an ensemble by its objProc, and calls its nreProc.
    if (!tcl9::Tcl_IsEnsemble(reinterpret_cast<Tcl_Command>(record))) {
        record->objProc = run;
    }
    record->nreProc = schedule;
}

const void* clientDataOf(Tcl_Command command) {
    return command != nullptr ? recordOf(command)->objClientData : nullptr;
}

std::string findFaultInInterception(Tcl_Interp* interp) {
    const bool isExpected =
        takesSizes() ? hasExpectedRecord<tcl9::Tcl_Size>(interp, tcl9::Tcl_NRCreateCommand2)
                     : hasExpectedRecord<int>(interp, tcl9::Tcl_NRCreateCommand);
    return isExpected ? "" : "its struct Command has a layout that tclshim does not know";
}

} // namespace tclshim::host
