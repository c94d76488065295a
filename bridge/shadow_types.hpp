// The fallback for value types that the loader cannot move: those made at run time, and those that
// the code reaches by stepping through an array or a larger struct.
//
// While Tcl 9 holds such a value it has a shadow type, a full-sized copy. It gets the real one back
// whenever it is handed to the extension, which may also convert it; so it is on loan until the
// running command ends.
#pragma once

#include "abi/types86.hpp"

#include <atomic>
#include <span>

namespace tclshim::bridge::shadow_types {

/// False until a binary needs shadows. Nothing else here is called before then.
inline std::atomic<bool> inUse;

/// Shadows the types whose name or procedures lie in this range of addresses.
void cover(std::uintptr_t start, std::uintptr_t end);

/// Before the host sees a value.
void conceal(Tcl_Obj* value);

/// Before the extension sees a value that the host owns.
void lend(Tcl_Obj* value);

/// Around an extension's command.
class Loan {
public:
    Loan(Tcl_Interp* interp, std::span<Tcl_Obj* const> words);
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan();

private:
    Tcl_Interp* interp_;
    std::span<Tcl_Obj* const> words_;
    std::size_t firstLent_;
    const Loan* outer_;

    friend class Recall;
};

/// Around a script that the extension evaluates, which may use any value that is on loan.
class Recall {
public:
    Recall();
    Recall(const Recall&) = delete;
    Recall& operator=(const Recall&) = delete;
    ~Recall();

private:
    static void forEachLent(void (*change)(Tcl_Obj*));
};

} // namespace tclshim::bridge::shadow_types
