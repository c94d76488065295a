// The values that an extension with shadowed types has in hand.
//
// It sees their real types, and may give them one of its own without calling anything. So each
// value that passes between it and Tcl is noted, and concealed before Tcl runs another script: when
// the extension evaluates one, when its command returns, and otherwise from an asynchronous
// handler, which Tcl calls as a script starts and after each command.
//
// A note holds no reference, since that would make the value look shared. The value may therefore
// be gone, but Tcl keeps the memory of values in pools, where it only ever holds another value.
#pragma once

#include "bridge/containers.hpp"
#include "host/lifetime.hpp"

#include <atomic>
#include <span>

namespace tclshim::bridge::shadow_types {

/// False for a Tcl that was built to give each value's memory back, as for debugging.
bool hostPoolsValues();

/// Before the extension sees a value, and after it has shown one to Tcl. It may be null.
void lend(Tcl_Obj* value);

/// What has been lent during one call of the extension.
class Notes {
public:
    void add(Tcl_Obj* value);
    /// Each value once, and only those that something holds.
    std::span<Tcl_Obj* const> distinct();
    /// Conceals the values and the words, and forgets the values.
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

/// Around a procedure of the extension's that Tcl calls. What is lent meanwhile ends with it.
class Loan {
public:
    /// A command or a trace has an interpreter. A procedure of a value type has none.
    explicit Loan(Tcl_Interp* interp = nullptr, std::span<Tcl_Obj* const> words = {});
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan();

private:
    Notes notes_;
};

/// Around a script that the extension evaluates. Afterwards it sees its own values as before.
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

/// Before a call that may run a script by the way, as in a trace. It can cost a system call.
void watchForScripts();

/// Set if an extension may run scripts through a table with no guards. Every command then watches.
inline host::PerLife<std::atomic<bool>> hasUnguardedCalls;

/// Before the extension waits for an event. The handler would count as one, each time.
void endLoansEarly();

} // namespace tclshim::bridge::shadow_types
