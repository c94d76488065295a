#include "bridge/interps/legacy_result.hpp"

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "host/lifetime.hpp"

#include <cstring>

namespace tclshim::bridge::legacy_result {
namespace {

/// What the bridge keeps for each interpreter. legacy_result.hpp defines the terms.
struct State {
    Tcl_Interp* interp;
    char buffer[TCL_RESULT_SIZE + 1];
    /// Holds a result that is too long for the buffer. Old code writes over what the field shows,
    /// so the field never points at a Tcl_Obj's own string representation.
    char* block;
    std::size_t blockSize;
    /// The length of the block's text if appendElement put it there, or else 0.
    std::size_t grownLength;
    /// The proxy, or null if there is none. This pointer is not counted as a reference.
    Tcl_Obj* proxy;
    /// The object result whose place the proxy has taken. Null if that was blank and became the
    /// proxy.
    Tcl_Obj* displaced;
    /// Where the field pointed when the proxy was made.
    const char* knownResult;
};

struct Lookup {
    Tcl_Interp* interp;
    State* state;
};

/// The thread's last answer from stateOf, which saves a call of Tcl_GetAssocData. It must end with
/// the thread: Tcl_Finalize deletes no interpreter, and the next Tcl may reuse the address.
using LastUsed = host::ThreadCache<Lookup>;

abi::InterpHeader& fieldsOf(Tcl_Interp* interp) {
    return *reinterpret_cast<abi::InterpHeader*>(interp);
}

const char* fieldOf(const State& state) {
    const char* result = fieldsOf(state.interp).result;
    return result != nullptr ? result : "";
}

/// Whether `string` is in storage that goes when the field is cleared.
bool isInStorage(const State& state, const char* string) {
    const auto isIn = [string](const char* start, std::size_t size) {
        return std::less_equal()(start, string) && std::less()(string, start + size);
    };
    return isIn(state.buffer, sizeof state.buffer) || isIn(state.block, state.blockSize);
}

void clearField(State& state) {
    abi::InterpHeader& fields = fieldsOf(state.interp);
    bufferTagOf(state.interp) = tagOf(state.buffer);
    char* result = std::exchange(fields.result, state.buffer);
    Tcl_FreeProc* freeProc = std::exchange(fields.freeProc, nullptr);
    const bool isExtensions = result != nullptr && freeProc != TCL_STATIC &&
                              freeProc != TCL_VOLATILE && !isInStorage(state, result);
    state.buffer[0] = '\0';
    state.grownLength = 0;
    if (state.block != nullptr) {
        host::release(std::exchange(state.block, nullptr));
        state.blockSize = 0;
    }
    if (isExtensions && freeProc == TCL_DYNAMIC) {
        host::release(result);
    } else if (isExtensions) {
        freeProc(result);
    }
}

/// Copies `text` to the field, whose block already has the first `kept` bytes.
void fillField(State& state, std::string_view text, std::size_t kept = 0) {
    char* target = state.buffer;
    if (text.size() > TCL_RESULT_SIZE) {
        if (text.size() >= state.blockSize) {
            state.blockSize = text.size() + 1 + kept;
            state.block = static_cast<char*>(host::reallocate(state.block, state.blockSize));
        }
        target = state.block;
    }
    std::memcpy(target + kept, text.data() + kept, text.size() + 1 - kept);
    fieldsOf(state.interp).result = target;
}

State& stateIn(const Tcl_Obj* proxy) {
    return *static_cast<State*>(proxy->internalRep.twoPtrValue.ptr1);
}

void copyProxy(Tcl_Obj* proxy, Tcl_Obj* copy) {
    if (copy->bytes != nullptr) {
        return;
    }
    const State& state = stateIn(proxy);
    const Joined field(state.displaced == nullptr ? fieldOf(state) : "");
    const std::string_view text =
        state.displaced == nullptr ? field.view() : host::text(state.displaced);
    auto* bytes = static_cast<char*>(host::allocate(text.size() + 1));
    std::memcpy(bytes, text.data(), text.size() + 1);
    host::setBytes(copy, bytes, text.size());
}

void dropDisplaced(State& state) {
    if (Tcl_Obj* value = std::exchange(state.displaced, nullptr)) {
        host::discard(value);
    }
}

/// The host has replaced, reset or converted the result. In 8.6 each of those clears the field.
void freeProxy(Tcl_Obj* proxy) {
    State& state = stateIn(proxy);
    state.proxy = nullptr;
    clearField(state);
    dropDisplaced(state);
}

constexpr host::ObjType proxyType{{"tclshim result", freeProxy, copyProxy,
                                   [](Tcl_Obj* value) { copyProxy(value, value); }, nullptr}};

bool isBlank(const Tcl_Obj* value) {
    return value->typePtr == nullptr && !host::isShared(value) && host::byteLength(value) == 0;
}

/// Makes a proxy the object result. A blank result (empty, unshared and with no internal
/// representation) becomes the proxy itself, since the extension may have a pointer to it and may
/// yet fill it in.
void placeProxy(State& state) {
    Tcl_Obj* value = host::result(state.interp);
    if (!isBlank(value)) {
        host::retain(value);
        state.displaced = value;
        value = host::Tcl_NewObj();
        host::dropString(value);
        host::setResult(state.interp, value);
    }
    value->typePtr = &proxyType;
    value->internalRep.twoPtrValue.ptr1 = &state;
    state.proxy = value;
    state.knownResult = fieldsOf(state.interp).result;
    bufferTagOf(state.interp) = ~tagOf(state.buffer);
}

/// Ends the proxy, and puts the displaced Tcl_Obj back unless the host has set another result.
/// Whoever else holds a reference to the proxy is left with a plain string.
void removeProxy(State& state) {
    Tcl_Obj* proxy = std::exchange(state.proxy, nullptr);
    if (proxy == nullptr) {
        return;
    }
    const bool isResult = proxy == host::result(state.interp);
    if (!isResult || host::isShared(proxy)) {
        host::text(proxy);
    }
    proxy->typePtr = nullptr;
    if (isResult && state.displaced != nullptr) {
        host::setResult(state.interp, state.displaced);
    } else if (proxy->bytes == nullptr) {
        tcl9::Tcl_SetStringObj(proxy, "", 0);
    }
    dropDisplaced(state);
}

/// Whether the proxy is to take its string from the field, once the host asks for that.
bool awaitsWrite(const State& state) {
    return state.proxy != nullptr && state.displaced == nullptr && state.proxy->bytes == nullptr;
}

/// For when the host has replaced the proxy without freeing it: whether the extension has written
/// to the field since the proxy was made. If the field showed a string of the extension's, that may
/// have been freed, and is not read.
bool isWrittenSince(const State& state) {
    const char* field = fieldOf(state);
    if (state.displaced == nullptr) {
        // If the host has saved the result, as it does around a trace, the write goes with that.
        return !awaitsWrite(state) && std::strcmp(field, state.proxy->bytes) != 0;
    }
    return field != state.knownResult ||
           (isInStorage(state, field) &&
            std::strcmp(field, host::text(state.displaced).data()) != 0);
}

/// Removes the proxy, and makes the object result whichever of it and the field is the later. The
/// field stays as it is. Returns whether the two now have the same text.
bool adoptField(State& state) {
    const char* field = fieldOf(state);
    const bool isCurrent = state.proxy == host::result(state.interp) ||
                           ((state.proxy == nullptr || isWrittenSince(state)) && *field != '\0');
    removeProxy(state);
    if (isCurrent) {
        const char* text = host::result(state.interp)->bytes;
        if (text == nullptr || std::strcmp(text, field) != 0) {
            host::setResult(state.interp, Tcl_NewStringObj(field, -1));
        }
    }
    return isCurrent;
}

void makeIdle(State& state) {
    removeProxy(state);
    clearField(state);
}

void deleteState(void* data, Tcl_Interp* interp) {
    auto* state = static_cast<State*>(data);
    makeIdle(*state);
    fieldsOf(interp).result = nullptr;
    bufferTagOf(interp) = ~tagOf(nullptr);
    LastUsed::clear();
    host::release(state);
}

State& stateOf(Tcl_Interp* interp) {
    if (const Lookup& last = LastUsed::get(); last.interp == interp) {
        return *last.state;
    }
    constexpr const char* key = "tclshim result";
    auto* state = static_cast<State*>(host::Tcl_GetAssocData(interp, key, nullptr));
    if (state == nullptr) {
        if (host::Tcl_InterpDeleted(interp)) {
            // The delete procedures of its commands may still call Tcl, but it can no longer own
            // data. So the thread has one State for whichever interpreter is being deleted.
            State& dying = host::PerThread<State>::get();
            if (dying.interp != interp && dying.proxy != nullptr) {
                makeIdle(dying);
            }
            dying.interp = interp;
            return dying;
        }
        state = new (host::allocate(sizeof(State))) State{};
        state->interp = interp;
        host::Tcl_SetAssocData(interp, key, deleteState, state);
    }
    if (!host::Tcl_InterpDeleted(interp)) {
        LastUsed::set({interp, state});
    }
    return *state;
}

} // namespace

void reset(Tcl_Interp* interp) {
    makeIdle(stateOf(interp));
}

void expectWrite(Tcl_Interp* interp) {
    forget(interp);
    if (isBlank(host::result(interp))) {
        State& state = stateOf(interp);
        placeProxy(state);
        host::dropString(state.proxy);
    }
}

void restart(Tcl_Interp* interp) {
    State& state = stateOf(interp);
    const bool wasAwaiting = awaitsWrite(state) && state.proxy == host::result(interp);
    makeIdle(state);
    tcl9::Tcl_ResetResult(interp);
    if (wasAwaiting) {
        expectWrite(interp);
    } else {
        placeProxy(state);
    }
}

void adopt(Tcl_Interp* interp) {
    adoptField(stateOf(interp));
}

const char* show(Tcl_Interp* interp) {
    State& state = stateOf(interp);
    if (!adoptField(state) || *fieldOf(state) == '\0') {
        clearField(state);
        fillField(state, host::text(host::result(interp)));
    }
    placeProxy(state);
    return fieldOf(state);
}

void set(Tcl_Interp* interp, char* string, Tcl_FreeProc* freeProc) {
    State& state = stateOf(interp);
    abi::InterpHeader& fields = fieldsOf(interp);
    removeProxy(state);
    // The string may be part of the present result, which the new one frees.
    const bool needsCopy = string == nullptr || freeProc == TCL_VOLATILE ||
                           isInStorage(state, string) || string == host::result(interp)->bytes;
    const host::Ref value(Tcl_NewStringObj(string, -1));
    if (Tcl_Obj* present = host::result(interp); !host::isShared(present)) {
        // Old code may keep a pointer to this Tcl_Obj, which 8.6 empties but does not replace.
        tcl9::Tcl_SetStringObj(present, value.get()->bytes, std::ssize(host::text(value)));
    } else {
        host::setResult(interp, value);
    }
    if (needsCopy) {
        clearField(state);
        fillField(state, host::text(host::result(interp)));
    } else {
        if (string != fields.result) {
            clearField(state);
        }
        fields.result = string;
        fields.freeProc = freeProc;
    }
    placeProxy(state);
}

void appendElement(Tcl_Interp* interp, const char* element, Appender* append) {
    State& state = stateOf(interp);
    // A run of these calls must take linear time. So, as in 8.6, only the end of the text is
    // checked for a write by the extension.
    const std::size_t length = state.grownLength;
    const bool isRun = length != 0 && state.proxy == host::result(interp) &&
                       host::text(state.displaced).size() == length &&
                       fieldOf(state) == state.block && state.block[length] == '\0';
    if (isRun) {
        removeProxy(state);
    } else {
        adoptField(state);
    }
    append(interp, element);
    if (!isRun) {
        clearField(state);
    }
    const std::string_view text = host::text(host::result(interp));
    fillField(state, text, isRun ? length : 0);
    state.grownLength = state.block != nullptr ? text.size() : 0;
    placeProxy(state);
}

} // namespace tclshim::bridge::legacy_result
