// Who owns tclshim's state, and how long it lasts.
//
// A "life" of the host runs from the first Tclshim_Init to Tcl_Finalize. A program may then close
// that Tcl's library and open another, while libtclshim.so stays mapped, so a process can have
// several lives. The type of a variable says how long it lasts:
//
//     PerProcess<T>   as long as the process. Its declaration must say why
//     PerLife<T>      for one life: the next life finds it as new
//     PerThread<T>    until Tcl finalises the thread, and never beyond the life
//
// None of them relies on the destructors of C++'s static and thread_local variables, because Tcl's
// exit handlers run after those, and still call tclshim.
#pragma once

#include "host/host.hpp"

#include <atomic>
#include <cstddef>
#include <memory>

namespace tclshim::host {

/// The owner of all PerLife variables.
class Process {
public:
    /// Does nothing during a life. Otherwise it makes every PerLife variable new, finds the host,
    /// and calls `start`. Any thread may call it. If it fails, the next call tries again.
    static int beginLife(Tcl_Interp* interp, int (*start)(Tcl_Interp*));

    /// A number that differs from one life to the next, and is never 0.
    static unsigned life() { return life_.load(std::memory_order_relaxed); }

private:
    template <typename Value>
    friend class PerLife;

    /// A node of the list of PerLife variables, which is complete once the library is loaded.
    struct Part {
        void (*renew)(void* value);
        void* value;
        const Part* next;
    };
    static inline const Part* parts_ = nullptr;
    static inline std::atomic<unsigned> life_ = 1;
};

/// A static variable that is never destroyed. It is as fast to use as a plain one.
template <typename Value>
class PerProcess {
public:
    PerProcess() { new (storage_) Value(); }
    PerProcess(const PerProcess&) = delete;
    PerProcess& operator=(const PerProcess&) = delete;

    Value* operator->() { return std::launder(reinterpret_cast<Value*>(storage_)); }
    Value& operator*() { return *operator->(); }

private:
    alignas(Value) std::byte storage_[sizeof(Value)];
};

/// A variable at namespace scope that is destroyed and made anew as each life begins. That cannot
/// be done as the life ends, because Tcl goes on calling extensions after its exit handlers, and
/// other threads may still be running. So the destructor of Value must not call Tcl.
template <typename Value>
class PerLife : public PerProcess<Value> {
public:
    PerLife() : part_{renew, this->operator->(), Process::parts_} { Process::parts_ = &part_; }

private:
    static void renew(void* value) {
        std::destroy_at(static_cast<Value*>(value));
        new (value) Value();
    }

    Process::Part part_;
};

/// The owner of each thread's one object of type Value. The object is made on first use, and is
/// destroyed by a thread exit handler of Tcl's, so its destructor may call Tcl. One that is left
/// from an earlier life is abandoned, since the Tcl that it points into is gone.
template <typename Value>
class PerThread {
public:
    /// Null if the thread has none.
    static Value* find() { return own_.life == Process::life() ? value() : nullptr; }

    static Value& get() {
        if (own_.life != Process::life()) [[unlikely]] {
            new (own_.storage) Value();
            own_.life = Process::life();
            Tcl_CreateThreadExitHandler(end, nullptr);
        }
        return *value();
    }

private:
    static Value* value() { return std::launder(reinterpret_cast<Value*>(own_.storage)); }

    static void end(void*) {
        if (Value* ending = find()) {
            std::destroy_at(ending);
            own_.life = 0;
        }
    }

    struct Own {
        unsigned life;
        alignas(Value) std::byte storage[sizeof(Value)];
    };
    static inline thread_local Own own_{};
};

/// A thread's cache for a hot path. Reading it involves no test, unlike PerThread::find. It is
/// Value{} until it is set, and again once Tcl has finalised the thread.
template <typename Value>
class ThreadCache {
public:
    static const Value& get() { return value_; }
    static void clear() { value_ = {}; }
    static void set(const Value& value) {
        PerThread<Clearer>::get();
        value_ = value;
    }

private:
    struct Clearer {
        ~Clearer() { clear(); }
    };
    static inline thread_local Value value_{};
};

} // namespace tclshim::host
