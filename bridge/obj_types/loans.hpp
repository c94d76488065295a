// Keeps track of the Tcl_Objs that an extension with shadowed Tcl_ObjTypes (see shadow_types.hpp)
// has in hand. To "lend" a Tcl_Obj is to reveal it to the extension and to note its address. It is
// then "on loan" until it is concealed again.
//
// The extension may give a Tcl_Obj one of its own Tcl_ObjTypes without calling anything. So each
// Tcl_Obj that passes between it and Tcl is lent, and is concealed before Tcl runs another script.
// That happens when the extension evaluates a script, when its command returns, and otherwise in an
// asynchronous handler, which Tcl calls as a script starts and after each command.
//
// A note holds no reference, since that would make the Tcl_Obj look shared. The Tcl_Obj may
// therefore have been freed. Reading it is still safe, because Tcl keeps that memory in pools,
// where it only ever holds another Tcl_Obj.
#pragma once

#include "bridge/containers.hpp"
#include "host/lifetime.hpp"

#include <atomic>
#include <span>

namespace tclshim::bridge::shadow_types {

/// Whether Tcl keeps freed Tcl_Objs in pools. A Tcl that was built for debugging may not.
bool hostPoolsValues();

/// Puts a Tcl_Obj on loan. Call it before the extension sees the Tcl_Obj, and after the extension
/// has passed it to Tcl. It may be null.
void lend(Tcl_Obj* value);

/// The Tcl_Objs that have been lent during one call of the extension, and that call's words.
class Notes {
public:
    void add(Tcl_Obj* value);
    /// Drops duplicates and the Tcl_Objs that have no references, and returns the rest.
    std::span<Tcl_Obj* const> distinct();
    /// Conceals the noted Tcl_Objs and the words, and forgets the former.
    void concealAll();

    std::span<Tcl_Obj* const> words;
    Tcl_Interp* interp = nullptr;
    Notes* outer = nullptr;
    /// Scripts are running, so what is lent now may be for a callback that they have called.
    bool isInterrupted = false;

private:
    Vector<Tcl_Obj*> values_;
    std::size_t distinctCount_ = 0;
};

/// Lives while Tcl calls one of the extension's procedures. It reveals the words, and its
/// destructor conceals them and all that has been lent meanwhile.
class Loan {
public:
    /// A command or a trace has an interpreter. A procedure of a Tcl_ObjType has none.
    explicit Loan(Tcl_Interp* interp = nullptr, std::span<Tcl_Obj* const> words = {});
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan();

private:
    Notes notes_;
};

/// Lives while the extension evaluates a script. It conceals all that is on loan, and its
/// destructor lends again the Tcl_Objs that had the extension's own Tcl_ObjTypes.
class Recall {
public:
    Recall();
    Recall(const Recall&) = delete;
    Recall& operator=(const Recall&) = delete;
    ~Recall();

private:
    Notes& notes_;
    bool wasInterrupted_;
    Vector<host::Ref> own_;
};

/// Marks the asynchronous handler, so that the loans end if a script runs. Call it before a Tcl
/// function that may run one as a side effect, as through a trace. It can cost a system call.
void watchForScripts();

/// Set if an extension may run scripts through a table whose slots the loader does not guard, such
/// as the internal one. Every command then calls watchForScripts as it starts.
inline host::PerLife<std::atomic<bool>> hasUnguardedCalls;

/// Runs the asynchronous handler now, if it is marked. Call it before the extension waits for an
/// event, because Tcl would count the handler as an event, each time.
void endLoansEarly();

} // namespace tclshim::bridge::shadow_types
