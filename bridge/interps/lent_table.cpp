#include "bridge/interps/lent_table.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace tclshim::bridge::lent_table {
namespace {

struct TableLoan {
    Tcl_Interp* interp; ///< Null once it has been deleted.
    const abi::TableHeader* previous;
};

struct Borrowers {
    std::vector<Tcl_Interp*> interps;
    std::vector<TableLoan> loans; ///< A stack.
};

const abi::TableHeader*& tableFieldOf(Tcl_Interp* interp) {
    return reinterpret_cast<abi::InterpHeader*>(interp)->stubTable;
}

void lendTo(Tcl_Interp* interp, Borrowers& own) {
    if (const abi::TableHeader* lent = table->load();
        lent != nullptr && tableFieldOf(interp) != lent) {
        own.loans.push_back({interp, std::exchange(tableFieldOf(interp), lent)});
    }
}

void forgetInterp(void*, Tcl_Interp* interp) {
    if (Borrowers* own = host::PerThread<Borrowers>::find()) {
        std::erase(own->interps, interp);
        for (TableLoan& loan : own->loans) {
            loan.interp = loan.interp == interp ? nullptr : loan.interp;
        }
    }
}

} // namespace

void noteInterp(Tcl_Interp* interp) {
    std::vector<Tcl_Interp*>& interps = host::PerThread<Borrowers>::get().interps;
    if (std::ranges::count(interps, interp) == 0 && !tcl9::Tcl_InterpDeleted(interp)) {
        interps.push_back(interp);
        tcl9::Tcl_CallWhenDeleted(interp, forgetInterp, nullptr);
    }
}

Tcl_Interp* anyInterp() {
    const Borrowers* own = host::PerThread<Borrowers>::find();
    return own != nullptr && !own->interps.empty() ? own->interps.back() : nullptr;
}

void lendToAll() {
    if (Borrowers* own = host::PerThread<Borrowers>::find()) {
        for (Tcl_Interp* interp : own->interps) {
            lendTo(interp, *own);
        }
    }
}

std::size_t Scope::begin(Tcl_Interp* interp) {
    noteInterp(interp);
    Borrowers& own = host::PerThread<Borrowers>::get();
    const std::size_t earlierLoans = own.loans.size();
    lendTo(interp, own);
    return earlierLoans;
}

void Scope::end(std::size_t earlierLoans) {
    Borrowers* own = host::PerThread<Borrowers>::find();
    for (; own != nullptr && own->loans.size() > earlierLoans; own->loans.pop_back()) {
        if (const TableLoan& loan = own->loans.back(); loan.interp != nullptr) {
            tableFieldOf(loan.interp) = loan.previous;
        }
    }
}

} // namespace tclshim::bridge::lent_table
