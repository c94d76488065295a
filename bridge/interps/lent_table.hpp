// Tcl_InitStubs takes the stubs table from a field of the interpreter. tclshim's table is in that
// field while `load` runs an old init function. But a plug-in, which old code opens for itself,
// calls Tcl_InitStubs at some later time. So once there is such a plug-in, the table is "lent" to
// an interpreter for the length of each old command. Tcl 9 code finds Tcl 9's at all other times.
#pragma once

#include "abi/table.hpp"
#include "host/lifetime.hpp"

#include <atomic>

namespace tclshim::bridge::lent_table {

/// tclshim's public table, or null as long as no library needs it lent.
inline host::PerLife<std::atomic<const abi::TableHeader*>> table;

/// Notes that an interpreter of this thread has old code.
void noteInterp(Tcl_Interp* interp);

/// The one of those that was noted last, or null.
Tcl_Interp* anyInterp();

/// Lends the table to all of those until the innermost Scope ends, or for good if there is none.
void lendToAll();

/// Lives while old code runs in an interpreter.
class Scope {
public:
    explicit Scope(Tcl_Interp* interp) {
        if (table->load(std::memory_order_relaxed) != nullptr) [[unlikely]] {
            earlierLoans_ = begin(interp);
        }
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
        if (table->load(std::memory_order_relaxed) != nullptr) [[unlikely]] {
            end(earlierLoans_);
        }
    }

private:
    static std::size_t begin(Tcl_Interp* interp);
    static void end(std::size_t earlierLoans);

    std::size_t earlierLoans_ = 0;
};

} // namespace tclshim::bridge::lent_table
