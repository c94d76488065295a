// Creating and inspecting commands. Each command of an old extension runs inside a wrapper that
// looks after interp->result. Tcl_GetCommandInfo reports the extension's procedures, not the
// wrapper.

#include "bridge/adapters.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/interps/lent_table.hpp"
#include "bridge/interps/word_counts.hpp"
#include "bridge/io/forks.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"
#include "bridge/values/strings.hpp"
#include "host/host.hpp"
#include "host/interception.hpp"
#include "host/lifetime.hpp"

#include <atomic>

namespace tclshim::bridge {
namespace {

/// The wrapper's client data: the command as the extension sees it.
struct Command {
    Tcl_CmdInfo info;
    Tcl_ObjCmdProc* nreProc;
};

/// Whether Tcl_CreateCommand has been called. Until then Tcl_CreateObjCommand can skip addObjProc.
host::PerLife<std::atomic<bool>> anyStringCommand;

// The command may delete itself, so its record is not touched after the call.
int run(Tcl_ObjCmdProc* procedure, void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    const lent_table::Scope plugIns(interp);
    legacy_result::forget(interp);
    for (int i = 1; i < objc; ++i) {
        asIn86(objv[i]);
    }
    const int code = procedure(data, interp, objc, objv);
    legacy_result::settle(interp);
    return code;
}

int callCommand(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    const Tcl_CmdInfo& info = static_cast<Command*>(data)->info;
    return run(info.objProc, info.objClientData, interp, objc, objv);
}

int callNreCommand(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    const auto& command = *static_cast<Command*>(data);
    return run(command.nreProc, command.info.objClientData, interp, objc, objv);
}

void deleteCommand(void* data) {
    const Tcl_CmdInfo& info = static_cast<Command*>(data)->info;
    if (info.deleteProc != nullptr) {
        info.deleteProc(info.deleteData);
    }
    host::release(data);
}

/// If a command has only a Tcl_CmdProc or only a Tcl_ObjCmdProc, supplies the other, as 8.6 does.
void complete(Tcl_CmdInfo& info, Tcl_Command token) {
    if (info.objProc == nullptr && info.proc != nullptr) {
        info.objProc = TclInvokeStringCommand;
        info.objClientData = token;
    } else if (info.proc == nullptr) {
        info.proc = TclInvokeObjectCommand;
        info.clientData = token;
    }
}

Tcl_Command create(Tcl_Interp* interp, const char* name, const Command& prototype) {
    guardForks();
    auto* command = new (host::allocate(sizeof(Command))) Command(prototype);
    const Joined joined(name);
    Tcl_Command token =
        command->nreProc == nullptr
            ? tcl9::Tcl_CreateObjCommand(interp, joined, callCommand, command, deleteCommand)
            : tcl9::Tcl_NRCreateCommand(interp, joined,
                                        command->info.objProc != nullptr ? callCommand : nullptr,
                                        callNreCommand, command, deleteCommand);
    if (token == nullptr) {
        host::release(command);
    } else {
        complete(command->info, token);
    }
    return token;
}

Command* recordIn(const tcl9::Tcl_CmdInfo& info) {
    return info.deleteProc == deleteCommand ? static_cast<Command*>(info.deleteData) : nullptr;
}

/// In 8.6, Tcl_CreateObjCommand deletes nothing if Tcl_CreateCommand has made a command of that
/// name with the same client data and delete procedure. It adds its procedure to that command.
/// Returns null if there is no such command.
Tcl_Command addObjProc(Tcl_Interp* interp, const char* name, const Tcl_CmdInfo& added) {
    const int scope = std::strstr(name, "::") != nullptr ? TCL_NAMESPACE_ONLY : TCL_GLOBAL_ONLY;
    Tcl_Command token = tcl9::Tcl_FindCommand(interp, Joined(name), nullptr, scope);
    Tcl_CmdInfo info;
    if (!Tcl_GetCommandInfoFromToken(token, &info) || info.isNativeObjectProc ||
        info.clientData != added.objClientData || info.deleteProc != added.deleteProc ||
        info.deleteData != added.deleteData) {
        return nullptr;
    }
    info.objProc = added.objProc;
    info.objClientData = added.objClientData;
    Tcl_SetCommandInfoFromToken(token, &info);
    return token;
}

Tcl_Command find(Tcl_Interp* interp, const char* name) {
    return tcl9::Tcl_FindCommand(interp, Joined(name), nullptr, 0);
}

} // namespace

Tcl_Command Tcl_CreateObjCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* procedure,
                                 void* data, Tcl_CmdDeleteProc* deleteProc) {
    const Tcl_CmdInfo info{1, procedure, data, nullptr, nullptr, deleteProc, data, nullptr};
    if (anyStringCommand->load(std::memory_order_relaxed)) {
        if (Tcl_Command token = addObjProc(interp, name, info)) {
            return token;
        }
    }
    return create(interp, name, {info, nullptr});
}

Tcl_Command Tcl_NRCreateCommand(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* procedure,
                                Tcl_ObjCmdProc* nreProc, void* data,
                                Tcl_CmdDeleteProc* deleteProc) {
    return create(interp, name,
                  {{1, procedure, data, nullptr, nullptr, deleteProc, data, nullptr}, nreProc});
}

Tcl_Command Tcl_CreateCommand(Tcl_Interp* interp, const char* name, Tcl_CmdProc* procedure,
                              void* data, Tcl_CmdDeleteProc* deleteProc) {
    anyStringCommand->store(true, std::memory_order_relaxed);
    return create(interp, name,
                  {{0, nullptr, nullptr, procedure, data, deleteProc, data, nullptr}, nullptr});
}

int Tcl_GetCommandInfoFromToken(Tcl_Command token, Tcl_CmdInfo* info) {
    tcl9::Tcl_CmdInfo actual{};
    if (!tcl9::Tcl_GetCommandInfoFromToken(token, &actual)) {
        return 0;
    }
    if (const Command* command = recordIn(actual)) {
        *info = command->info;
    } else {
        const bool hasObjProc2 = host::ownsObjProc2(actual);
        *info = {0,
                 hasObjProc2 ? asObjProc(actual.objProc2) : actual.objProc,
                 hasObjProc2 ? actual.objClientData2 : actual.objClientData,
                 actual.proc,
                 actual.clientData,
                 actual.deleteProc,
                 actual.deleteData,
                 nullptr};
        complete(*info, token);
    }
    info->isNativeObjectProc = actual.isNativeObjectProc && info->objProc != TclInvokeStringCommand;
    info->namespacePtr = actual.namespacePtr;
    return 1;
}

int Tcl_SetCommandInfoFromToken(Tcl_Command token, const Tcl_CmdInfo* info) {
    tcl9::Tcl_CmdInfo actual{};
    if (!tcl9::Tcl_GetCommandInfoFromToken(token, &actual)) {
        return 0;
    }
    Tcl_CmdInfo wanted = *info;
    complete(wanted, token);
    if (Command* command = recordIn(actual)) {
        if (wanted.objProc != command->info.objProc) {
            command->nreProc = wanted.objProc;
        }
        command->info = wanted;
        return 1;
    }
    if (host::ownsObjProc2(actual)) {
        actual.objProc2 = asObjProc2(wanted.objProc);
        actual.objClientData2 = wanted.objClientData;
    } else {
        actual.objProc = wanted.objProc;
        actual.objClientData = wanted.objClientData;
    }
    actual.proc = wanted.proc;
    actual.clientData = wanted.clientData;
    actual.deleteProc = wanted.deleteProc;
    actual.deleteData = wanted.deleteData;
    return tcl9::Tcl_SetCommandInfoFromToken(token, &actual);
}

int Tcl_GetCommandInfo(Tcl_Interp* interp, const char* name, Tcl_CmdInfo* info) {
    return Tcl_GetCommandInfoFromToken(find(interp, name), info);
}

int Tcl_SetCommandInfo(Tcl_Interp* interp, const char* name, const Tcl_CmdInfo* info) {
    return Tcl_SetCommandInfoFromToken(find(interp, name), info);
}

int TclInvokeStringCommand(void* token, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    Tcl_CmdInfo info;
    Tcl_GetCommandInfoFromToken(static_cast<Tcl_Command>(token), &info);
    auto** argv =
        static_cast<const char**>(tcl9::TclStackAlloc(interp, (objc + 1UL) * sizeof(char*)));
    for (int i = 0; i < objc; ++i) {
        argv[i] = surrogates_quirk::appliedTo(host::text(objv[i]).data(),
                                              reinterpret_cast<void*>(info.proc));
    }
    argv[objc] = nullptr;

    legacy_result::expectWrite(interp);
    const int code = info.proc(info.clientData, interp, objc, argv);
    legacy_result::settle(interp);
    tcl9::TclStackFree(interp, static_cast<void*>(argv));
    return code;
}

int TclInvokeObjectCommand(void* token, Tcl_Interp* interp, int argc, const char** argv) {
    const Words words(argc, argv);
    Tcl_CmdInfo info;
    Tcl_GetCommandInfoFromToken(static_cast<Tcl_Command>(token), &info);
    const int code = info.objProc != nullptr
                         ? info.objProc(info.objClientData, interp, argc, words.values().data())
                         : host::invoke(interp, words.values(), 0);
    Tcl_GetStringResult(interp);
    return code;
}

int TclObjInterpProc(void* procedure, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    return tcl9::TclGetObjInterpProc()(procedure, interp, objc, objv);
}

} // namespace tclshim::bridge
