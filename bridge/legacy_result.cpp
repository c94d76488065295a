#include "bridge/legacy_result.hpp"

#include "abi/adapters.hpp"
#include "abi/host.hpp"

#include <cstring>

namespace tclshim::bridge::legacy_result {
namespace {

struct State {
    char buffer[TCL_RESULT_SIZE + 1];
    /// What the bridge last put in the field and the buffer, to tell its writes from the
    /// extension's.
    const char* knownResult;
    char knownBuffer[TCL_RESULT_SIZE + 1];
};

struct LastUsed {
    Tcl_Interp* interp;
    State* state;
};
thread_local LastUsed lastUsed;

/// Serves interpreters that are being deleted: their commands' delete procedures may still call.
thread_local State dying;

abi::InterpHeader& fieldsOf(Tcl_Interp* interp) {
    return *reinterpret_cast<abi::InterpHeader*>(interp);
}

/// A freeProc that marks the field as not idle, so that its string, which may be gone, is not read.
void keep(char*) {}

void makeIdle(Tcl_Interp* interp, State& state) {
    abi::InterpHeader& fields = fieldsOf(interp);
    bufferTagOf(interp) = tagOf(state.buffer);
    char* result = std::exchange(fields.result, state.buffer);
    Tcl_FreeProc* freeProc = std::exchange(fields.freeProc, nullptr);
    state.knownResult = state.buffer;
    state.buffer[0] = state.knownBuffer[0] = '\0';
    if (result == nullptr || result == state.buffer || freeProc == TCL_STATIC ||
        freeProc == TCL_VOLATILE) {
        return;
    }
    if (freeProc == TCL_DYNAMIC) {
        host::release(result);
    } else {
        freeProc(result);
    }
}

void deleteState(void* data, Tcl_Interp* interp) {
    auto* state = static_cast<State*>(data);
    makeIdle(interp, *state);
    fieldsOf(interp).result = nullptr;
    fieldsOf(interp).freeProc = keep;
    lastUsed = {};
    host::release(state);
}

/// Tcl_Finalize does not delete interpreters, and the next Tcl may put one at the same address.
void forgetAtThreadExit() {
    Tcl_ExitProc* forgetLastUsed = [](void*) { lastUsed = {}; };
    host::Tcl_DeleteThreadExitHandler(forgetLastUsed, nullptr);
    host::Tcl_CreateThreadExitHandler(forgetLastUsed, nullptr);
}

State& stateOf(Tcl_Interp* interp) {
    if (lastUsed.interp == interp) {
        return *lastUsed.state;
    }
    constexpr const char* key = "tclshim result";
    auto* state = static_cast<State*>(host::Tcl_GetAssocData(interp, key, nullptr));
    if (state == nullptr) {
        if (host::Tcl_InterpDeleted(interp)) {
            return dying;
        }
        state = new (host::allocate(sizeof(State))) State{};
        host::Tcl_SetAssocData(interp, key, deleteState, state);
        forgetAtThreadExit();
    }
    if (!host::Tcl_InterpDeleted(interp)) {
        lastUsed = {interp, state};
    }
    return *state;
}

} // namespace

void reset(Tcl_Interp* interp) {
    makeIdle(interp, stateOf(interp));
}

void adopt(Tcl_Interp* interp) {
    State& state = stateOf(interp);
    const char* result = fieldsOf(interp).result;
    if (result == nullptr) {
        return;
    }
    if (result == state.buffer) {
        if (std::strncmp(state.buffer, state.knownBuffer, sizeof state.buffer) == 0) {
            return;
        }
        std::memcpy(state.knownBuffer, state.buffer, sizeof state.buffer);
    } else if (result == state.knownResult || *result == '\0') {
        return;
    }
    state.knownResult = result;
    host::setResult(interp, Tcl_NewStringObj(result, -1));
}

void show(Tcl_Interp* interp) {
    const std::string_view text = host::text(host::result(interp));
    const abi::InterpHeader& fields = fieldsOf(interp);
    const bool ownsString = fields.freeProc != TCL_STATIC && fields.freeProc != keep;
    if (ownsString && fields.result != nullptr && text == fields.result) {
        return; // The extension may go on using that string for as long as it is the result.
    }
    if (text.size() > TCL_RESULT_SIZE) {
        show(interp, const_cast<char*>(text.data()), TCL_STATIC);
        return;
    }
    // A short result goes in the buffer, because old code then prints over it.
    State& state = stateOf(interp);
    makeIdle(interp, state);
    std::memcpy(state.buffer, text.data(), text.size() + 1);
    std::memcpy(state.knownBuffer, text.data(), text.size() + 1);
}

void show(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc) {
    State& state = stateOf(interp);
    abi::InterpHeader& fields = fieldsOf(interp);
    if (string == state.buffer) {
        show(interp);
        return;
    }
    if (string != fields.result) {
        makeIdle(interp, state);
    }
    state.knownResult = fields.result = string;
    fields.freeProc = freeProc == TCL_STATIC ? keep : freeProc;
}

} // namespace tclshim::bridge::legacy_result
