#include "bridge/interps/word_counts.hpp"

#include "bridge/closure.hpp"
#include "host/lifetime.hpp"

namespace tclshim::bridge {
namespace {

int callObjProc2(tcl9::Tcl_ObjCmdProc2* procedure, void* data, Tcl_Interp* interp, int count,
                 Tcl_Obj* const* words) {
    return procedure(data, interp, count, words);
}

int callObjProc(Tcl_ObjCmdProc* procedure, void* data, Tcl_Interp* interp, tcl9::Tcl_Size count,
                Tcl_Obj* const* words) {
    return std::in_range<int>(count)
               ? procedure(data, interp, static_cast<int>(count), words)
               : host::fail(interp, "tclshim: too many words for a command of Tcl 8");
}

/// The closure of `call` around a procedure, unless that procedure is itself such a closure, which
/// is then unwrapped.
template <auto call, typename To, typename From>
To* convertProcedure(From* procedure, Map<void*, void*>& originals) {
    if (const auto found = originals.find(reinterpret_cast<void*>(procedure));
        found != originals.end()) {
        return reinterpret_cast<To*>(found->second);
    }
    To* closure = around<call>(procedure);
    originals.emplace(reinterpret_cast<void*>(closure), reinterpret_cast<void*>(procedure));
    return closure;
}

std::mutex originalsMutex;

/// The procedure inside each closure made here. Closures last as long as the process, so this must.
host::PerProcess<Map<void*, void*>> originalsOfClosures;

} // namespace

// Old code recognises a proc by comparing its procedure with TclGetObjInterpProc().

Tcl_ObjCmdProc* asObjProc(tcl9::Tcl_ObjCmdProc2* procedure) {
    if (procedure == tcl9::TclGetObjInterpProc2()) {
        return tcl9::TclGetObjInterpProc();
    }
    const std::scoped_lock lock(originalsMutex);
    return convertProcedure<callObjProc2, Tcl_ObjCmdProc>(procedure, *originalsOfClosures);
}

tcl9::Tcl_ObjCmdProc2* asObjProc2(Tcl_ObjCmdProc* procedure) {
    if (procedure == tcl9::TclGetObjInterpProc()) {
        return tcl9::TclGetObjInterpProc2();
    }
    const std::scoped_lock lock(originalsMutex);
    return convertProcedure<callObjProc, tcl9::Tcl_ObjCmdProc2>(procedure, *originalsOfClosures);
}

} // namespace tclshim::bridge
