#include "host/interception.hpp"

namespace tclshim::host {
namespace {

Procedure plainProcedureIn(const tcl9::Tcl_CmdInfo& info) {
    if (ownsObjProc2(info)) {
        return info.objClientData2 == nullptr ? Procedure(info.objProc2) : Procedure();
    }
    return info.objClientData == nullptr ? Procedure(info.objProc) : Procedure();
}

} // namespace

Procedure Procedure::of(Tcl_Interp* interp, const char* name) {
    if (host::isTcl9()) {
        tcl9::Tcl_CmdInfo info{};
        return tcl9::Tcl_GetCommandInfo(interp, name, &info) ? plainProcedureIn(info) : Procedure();
    }
    Tcl_CmdInfo info{};
    const bool isPlain =
        tcl86::Tcl_GetCommandInfo(interp, name, &info) && info.objClientData == nullptr;
    return isPlain ? Procedure(info.objProc) : Procedure();
}

int Procedure::operator()(Tcl_Interp* interp, Words words) const {
    return objProc_ != nullptr
               ? objProc_(nullptr, interp, static_cast<int>(words.size()), words.data())
               : objProc2_(nullptr, interp, std::ssize(words), words.data());
}

void Procedure::createCommand(Tcl_Interp* interp, const char* name) const {
    if (objProc_ != nullptr) {
        tcl9::Tcl_CreateObjCommand(interp, name, objProc_, nullptr, nullptr);
    } else {
        tcl9::Tcl_CreateObjCommand2(interp, name, objProc2_, nullptr, nullptr);
    }
}

bool intercept(Tcl_Interp* interp, const char* name, Interceptor interceptor, Procedure expected) {
    tcl9::Tcl_CmdInfo info{};
    if (!tcl9::Tcl_GetCommandInfo(interp, name, &info)) {
        return false;
    }
    const Procedure original = plainProcedureIn(info);
    if (!original || (expected && original != expected)) {
        return info.objProc == interceptor.objProc || info.objProc2 == interceptor.objProc2;
    }
    if (ownsObjProc2(info)) {
        info.objProc2 = interceptor.objProc2;
        info.objClientData2 = original.address();
    } else {
        info.objProc = interceptor.objProc;
        info.objClientData = original.address();
    }
    return tcl9::Tcl_SetCommandInfo(interp, name, &info) != 0;
}

} // namespace tclshim::host
