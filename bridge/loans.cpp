#include "bridge/loans.hpp"

#include "bridge/shadow_types.hpp"

#include <algorithm>

#include <pthread.h>

namespace tclshim::bridge::shadow_types {
namespace {

thread_local Loan* innermostLoan;

/// Old code sometimes makes a value there, which is in no pool.
bool isOnStack(const Tcl_Obj* value) {
    thread_local const auto stack = [] {
        void* start = nullptr;
        std::size_t size = 0;
        if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
            pthread_attr_getstack(&attributes, &start, &size);
            pthread_attr_destroy(&attributes);
        }
        return std::pair(reinterpret_cast<std::uintptr_t>(start), size);
    }();
    return reinterpret_cast<std::uintptr_t>(value) - stack.first < stack.second;
}

/// A value with no reference is gone, or is known to the extension alone.
bool isHeld(const Tcl_Obj* value) {
    return value->refCount > 0;
}

} // namespace

/// A thread's handler, and its loans to callbacks that the bridge does not wrap, such as timers.
class Ledger {
public:
    static Loan& currentLoan() { return innermostLoan != nullptr ? *innermostLoan : get().loose_; }

    static void lend(Tcl_Obj* value) {
        currentLoan().note(value);
        if (innermostLoan == nullptr || innermostLoan->interp_ != nullptr) {
            watchForScripts();
        }
    }

    static void watchForScripts() {
        if (Ledger& ledger = get(); !std::exchange(ledger.isMarked_, true)) {
            host::Tcl_AsyncMark(ledger.handler_);
        }
    }

    static bool isMarked() { return instance != nullptr && instance->isMarked_; }

private:
    Ledger() : handler_(host::Tcl_AsyncCreate(endLoans, this)) {
        innermostLoan = std::exchange(loose_.outer_, nullptr);
        host::Tcl_CreateThreadExitHandler(close, this);
    }

    static Ledger& get() {
        if (instance == nullptr) {
            instance = new (Allocator<Ledger>().allocate(1)) Ledger;
        }
        return *instance;
    }

    static int endLoans(void* data, Tcl_Interp*, int code) {
        auto& ledger = *static_cast<Ledger*>(data);
        ledger.isMarked_ = false;
        ledger.loose_.concealAll();
        for (Loan* loan = innermostLoan; loan != nullptr; loan = loan->outer_) {
            loan->concealAll();
        }
        return code;
    }

    static void close(void*) {
        host::Tcl_AsyncDelete(instance->handler_);
        instance->loose_.outer_ = innermostLoan;
        instance->~Ledger();
        Allocator<Ledger>().deallocate(std::exchange(instance, nullptr), 1);
    }

    static inline thread_local Ledger* instance;
    Tcl_AsyncHandler handler_;
    bool isMarked_ = false;
    Loan loose_;
};

bool hostPoolsValues() {
    // A pool packs values side by side, where an allocator would put its own records between them.
    Vector<host::Ref> values(1024);
    std::ranges::generate(values, [] { return host::Ref(host::Tcl_NewObj()); });
    std::ranges::sort(values, {}, &host::Ref::get);
    return std::ranges::adjacent_find(
               values, [](Tcl_Obj* one, Tcl_Obj* next) { return one + 1 == next; }) != values.end();
}

void lend(Tcl_Obj* value) {
    if (value != nullptr) {
        reveal(value);
        if (isHeld(value) && !isOnStack(value)) {
            Ledger::lend(value);
        }
    }
}

Loan::Loan() : outer_(std::exchange(innermostLoan, this)) {}

Loan::Loan(Tcl_Interp* interp, std::span<Tcl_Obj* const> words)
    : interp_(interp), words_(words), outer_(std::exchange(innermostLoan, this)) {
    std::ranges::for_each(words_, reveal);
    Ledger::watchForScripts();
}

Loan::~Loan() {
    innermostLoan = outer_;
    concealAll();
    if (interp_ != nullptr) {
        conceal(host::result(interp_));
    }
}

void Loan::note(Tcl_Obj* value) {
    constexpr std::size_t slack = 1024;
    if (values_.empty() || values_.back() != value) {
        values_.push_back(value);
    }
    if (values_.size() > 2 * distinctCount_ + slack) {
        dropRepeats();
    }
}

void Loan::dropRepeats() {
    std::ranges::sort(values_);
    values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
    distinctCount_ = values_.size();
}

void Loan::concealAll() {
    std::ranges::for_each(words_, conceal);
    for (Tcl_Obj* value : values_) {
        if (isHeld(value)) {
            conceal(value);
        }
    }
    values_.clear();
    distinctCount_ = 0;
}

Recall::Recall() {
    Loan& loan = Ledger::currentLoan();
    loan.dropRepeats();
    for (Tcl_Obj* value : loan.values_) {
        if (isHeld(value)) {
            conceal(value);
            if (isShadowed(value)) {
                own_.emplace_back(value);
            }
        }
    }
    loan.concealAll();
}

Recall::~Recall() {
    for (host::Ref& value : own_) {
        if (host::isShared(value)) {
            lend(value);
        }
    }
    std::ranges::for_each(Ledger::currentLoan().words_, lend);
}

void endLoansEarly() {
    if (Ledger::isMarked()) {
        host::Tcl_AsyncInvoke(nullptr, TCL_OK);
    }
}

} // namespace tclshim::bridge::shadow_types
