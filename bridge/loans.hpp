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

#include <span>

namespace tclshim::bridge::shadow_types {

/// False for a Tcl that was built to give each value's memory back, as for debugging.
bool hostPoolsValues();

/// Before the extension sees a value, and after it has shown one to Tcl. It may be null.
void lend(Tcl_Obj* value);

/// Around a procedure of the extension's that Tcl calls. What is lent meanwhile ends with it.
class Loan {
public:
    /// For a command or a trace.
    Loan(Tcl_Interp* interp, std::span<Tcl_Obj* const> words);
    /// For a procedure of a value type, which Tcl may call as late as in its own clean-up.
    Loan();
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan();

private:
    friend class Recall;
    friend class Ledger;

    void note(Tcl_Obj* value);
    void dropRepeats();
    void concealAll();

    Tcl_Interp* interp_ = nullptr;
    std::span<Tcl_Obj* const> words_;
    Vector<Tcl_Obj*> values_;
    std::size_t distinctCount_ = 0; ///< As of the last time that repeats were removed.
    Loan* outer_;
};

/// Around a script that the extension evaluates. Afterwards it sees its own values as before.
class Recall {
public:
    Recall();
    Recall(const Recall&) = delete;
    Recall& operator=(const Recall&) = delete;
    ~Recall();

private:
    Vector<host::Ref> own_;
};

/// Before the extension waits for an event. The handler would count as one, each time.
void endLoansEarly();

} // namespace tclshim::bridge::shadow_types
