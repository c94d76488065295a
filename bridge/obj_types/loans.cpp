#include "bridge/obj_types/loans.hpp"

#include "bridge/obj_types/shadow_types.hpp"

#include <algorithm>
#include <functional>

#include <pthread.h>

namespace tclshim::bridge::shadow_types {
namespace {

/// The Notes of the innermost Loan. Each Loan restores it, so it needs no other owner.
thread_local Notes* innermostNotes;

int endLoans(void*, Tcl_Interp*, int code);

/// A thread's asynchronous handler, which conceals all that is on loan when Tcl runs a script.
struct Watch {
    Tcl_AsyncHandler handler = host::Tcl_AsyncCreate(endLoans, nullptr);
    bool isMarked = false;
    Notes
        loose; ///< What is lent outside any Loan: to a timer, say, which the bridge does not wrap.

    ~Watch() { host::Tcl_AsyncDelete(handler); }
};

Watch& watch() {
    return host::PerThread<Watch>::get();
}

/// Old code sometimes makes a Tcl_Obj on the C stack. That memory is in no pool, so it is not
/// noted.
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

/// A Tcl_Obj with no references has been freed, or is known to the extension alone.
bool isHeld(const Tcl_Obj* value) {
    return value->refCount > 0;
}

int endLoans(void*, Tcl_Interp*, int code) {
    watch().isMarked = false;
    watch().loose.concealAll();
    for (Notes* notes = innermostNotes; notes != nullptr; notes = notes->outer) {
        notes->concealAll();
        notes->isInterrupted = true;
    }
    return code;
}

void markHandler() {
    if (!std::exchange(watch().isMarked, true)) {
        host::Tcl_AsyncMark(watch().handler);
    }
}

Notes& currentNotes() {
    return innermostNotes != nullptr ? *innermostNotes : watch().loose;
}

} // namespace

bool hostPoolsValues() {
    // A pool packs Tcl_Objs side by side, where malloc would put its own records between them.
    Vector<host::Ref> values(1024);
    std::ranges::generate(values, [] { return host::Ref(host::Tcl_NewObj()); });
    std::ranges::sort(values, {}, &host::Ref::get);
    return std::ranges::adjacent_find(
               values, [](Tcl_Obj* one, Tcl_Obj* next) { return one + 1 == next; }) != values.end();
}

void lend(Tcl_Obj* value) {
    if (value == nullptr) {
        return;
    }
    reveal(value);
    if (isHeld(value) && !isOnStack(value)) {
        currentNotes().add(value);
        if (innermostNotes == nullptr || innermostNotes->isInterrupted) {
            markHandler();
        }
    }
}

void Notes::add(Tcl_Obj* value) {
    constexpr std::size_t slack = 1024;
    if (values_.empty() || values_.back() != value) {
        values_.push_back(value);
    }
    if (values_.size() > 2 * distinctCount_ + slack) {
        distinct();
    }
}

std::span<Tcl_Obj* const> Notes::distinct() {
    std::erase_if(values_, std::not_fn(isHeld));
    std::ranges::sort(values_);
    values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
    distinctCount_ = values_.size();
    return values_;
}

void Notes::concealAll() {
    std::ranges::for_each(words, conceal);
    std::erase_if(values_, std::not_fn(isHeld));
    std::ranges::for_each(values_, conceal);
    values_.clear();
    distinctCount_ = 0;
}

Loan::Loan(Tcl_Interp* interp, std::span<Tcl_Obj* const> words) {
    notes_.words = words;
    notes_.interp = interp;
    notes_.outer = std::exchange(innermostNotes, &notes_);
    std::ranges::for_each(words, reveal);
    if (*hasUnguardedCalls) {
        watchForScripts();
    }
}

Loan::~Loan() {
    innermostNotes = notes_.outer;
    notes_.concealAll();
    if (notes_.interp != nullptr) {
        conceal(host::result(notes_.interp));
    }
}

Recall::Recall()
    : notes_(currentNotes()), wasInterrupted_(std::exchange(notes_.isInterrupted, true)) {
    for (Tcl_Obj* value : notes_.distinct()) {
        conceal(value);
        if (isShadowed(value)) {
            own_.emplace_back(value);
        }
    }
    notes_.concealAll();
}

Recall::~Recall() {
    notes_.isInterrupted = wasInterrupted_;
    for (const host::Ref& value : own_) {
        if (host::isShared(value)) { // If not, own_ has the last reference and is about to free it.
            lend(value);
        }
    }
    std::ranges::for_each(notes_.words, reveal);
    if (*hasUnguardedCalls || wasInterrupted_) {
        watchForScripts();
    }
}

void watchForScripts() {
    // Only a command or a trace watches. Tcl calls the procedures of a Tcl_ObjType as late as in
    // its own clean-up, when it no longer has asynchronous handlers.
    if (innermostNotes != nullptr && innermostNotes->interp != nullptr) {
        markHandler();
    }
}

void endLoansEarly() {
    if (const Watch* own = host::PerThread<Watch>::find(); own != nullptr && own->isMarked) {
        host::Tcl_AsyncInvoke(nullptr, TCL_OK);
    }
}

} // namespace tclshim::bridge::shadow_types
