// Tcl_CreateFileHandler and its relatives, with the rules of 8.6's notifier.
//
// 8.6 calls select, and so knows only the numbers of descriptors. Tcl 9 registers each one with
// epoll, and panics if it has been closed by the time that its handler is changed or deleted. It
// also has other ideas of readiness: it takes input for TCL_EXCEPTION and an error for no input.
//
// So an old extension's descriptors never reach Tcl 9. Each thread has an epoll instance of the
// bridge's own for them, and Tcl 9 watches only that.

#include "bridge/io/file_handlers.hpp"

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/io/forks.hpp"
#include "bridge/io/poll_events.hpp"
#include "bridge/io/poll_notifier.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstring>

#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

namespace tclshim::bridge {
namespace {

static_assert(POLLIN == EPOLLIN && POLLOUT == EPOLLOUT && POLLPRI == EPOLLPRI &&
              POLLHUP == EPOLLHUP && POLLERR == EPOLLERR);

/// Whether an old extension has replaced the notifier. Its procedures expect the real descriptors.
host::PerLife<std::atomic<bool>> hasOldNotifier;

bool hasOtherNotifier() {
    return host::isDropIn || hasOldNotifier->load(std::memory_order_relaxed);
}

/// Deletes the handler that Tcl 9 may have for a descriptor, on behalf of a channel.
void deleteHostsHandler(int fd) {
    if (fcntl(fd, F_GETFD) != -1) { // Tcl 9.0.1 panics for one that is closed.
        tcl9::Tcl_DeleteFileHandler(fd);
    }
}

/// One thread's file handlers.
class FileHandlers {
public:
    FileHandlers() : epoll_(epoll_create1(EPOLL_CLOEXEC)) {
        if (epoll_ < 0) {
            host::panic("Tcl_CreateFileHandler: epoll_create1: %s", std::strerror(errno));
        }
        tcl9::Tcl_CreateFileHandler(epoll_, TCL_READABLE, collect, this);
        guardForks();
    }
    FileHandlers(const FileHandlers&) = delete;
    FileHandlers& operator=(const FileHandlers&) = delete;
    ~FileHandlers() {
        while (!handlers_.empty()) {
            remove(handlers_.begin()->first);
        }
        if (isKnownToTcl_) {
            tcl9::Tcl_DeleteFileHandler(epoll_);
        }
        close(epoll_);
    }

    void set(int fd, int mask, Tcl_FileProc* procedure, void* data) {
        const auto [entry, isNew] = handlers_.try_emplace(fd);
        Handler& handler = entry->second;
        handler.mask = mask;
        handler.procedure = procedure;
        handler.data = data;
        handler.isEdgeTriggered = false;
        if (!isNew && handler.alwaysReady < 0 && control(EPOLL_CTL_MOD, fd, handler)) {
            return;
        }
        handler.serial = ++lastSerial_;
        dropAlwaysReady(handler);
        if (control(EPOLL_CTL_ADD, fd, handler)) {
            return;
        }
        if (errno == EEXIST) { // The file was closed, and has been given its old number again.
            control(EPOLL_CTL_MOD, fd, handler);
        } else if (errno == EPERM) {
            handler.alwaysReady = eventfd(1, EFD_CLOEXEC);
            control(EPOLL_CTL_ADD, fd, handler);
        }
    }

    bool has(int fd) const { return handlers_.contains(fd); }

    /// Returns whether there was such a handler.
    bool remove(int fd) {
        const auto entry = handlers_.find(fd);
        if (entry == handlers_.end()) {
            return false;
        }
        control(EPOLL_CTL_DEL, fd, entry->second);
        dropAlwaysReady(entry->second);
        handlers_.erase(entry);
        return true;
    }

    /// The child registers each descriptor by its number, which may have passed to another file.
    void prepareFork() {
        for (auto& [fd, handler] : handlers_) {
            handler.isInherited = control(EPOLL_CTL_MOD, fd, handler);
        }
    }

    void renewInChild(bool isNotifierPrivate) {
        isKnownToTcl_ = isKnownToTcl_ && isNotifierPrivate;
        const int fresh = epoll_create1(EPOLL_CLOEXEC);
        // A daemon may have closed the instance and reused its number. Only an instance says
        // ENOENT.
        if (epoll_ctl(epoll_, EPOLL_CTL_DEL, fresh, nullptr) != 0 && errno == ENOENT) {
            dup3(fresh, epoll_, O_CLOEXEC);
        }
        close(fresh);
        for (const auto& [fd, handler] : handlers_) {
            if (handler.isInherited) {
                control(EPOLL_CTL_ADD, fd, handler);
            }
        }
    }

private:
    struct Handler {
        int mask = 0;
        /// What the handler's event in Tcl's queue is to report, or 0 if it has none.
        int readyMask = 0;
        Tcl_FileProc* procedure = nullptr;
        void* data = nullptr;
        /// Tells this registration from that of an earlier file with the same number.
        std::uint32_t serial = 0;
        /// epoll refuses regular files, which select finds always ready. An eventfd that is always
        /// ready is then watched instead. Otherwise this is -1.
        int alwaysReady = -1;
        /// epoll reports a hang-up even to a handler that did not ask for it. Such a handler is
        /// edge-triggered from then on, so that the event loop does not spin.
        bool isEdgeTriggered = false;
        /// During a fork: whether the descriptor is still the file that was registered.
        bool isInherited = false;
    };

    struct Event {
        Tcl_Event header;
        int fd;
    };

    /// A registration outlives its descriptor while a duplicate is open, and can then no longer be
    /// removed. So each one fires only once, and `collect` arms it again.
    bool control(int operation, int fd, const Handler& handler) const {
        epoll_event event{};
        event.events =
            pollEventsFor(handler.mask) | (handler.isEdgeTriggered ? EPOLLET : EPOLLONESHOT);
        event.data.u64 = std::uint64_t{handler.serial} << 32U | static_cast<std::uint32_t>(fd);
        return epoll_ctl(epoll_, operation, handler.alwaysReady < 0 ? fd : handler.alwaysReady,
                         &event) == 0;
    }

    void dropAlwaysReady(Handler& handler) const {
        if (handler.alwaysReady >= 0) {
            epoll_ctl(epoll_, EPOLL_CTL_DEL, handler.alwaysReady, nullptr);
            close(std::exchange(handler.alwaysReady, -1));
        }
    }

    static int descriptorIn(const epoll_event& event) {
        return static_cast<int>(static_cast<std::uint32_t>(event.data.u64));
    }

    /// Records what epoll has reported. Returns whether the handler now needs an event.
    bool note(const epoll_event& event) {
        const auto entry = handlers_.find(descriptorIn(event));
        if (entry == handlers_.end() || entry->second.serial != event.data.u64 >> 32U) {
            return false;
        }
        Handler& handler = entry->second;
        const int ready = selectMaskFor(event.events) & handler.mask;
        if (ready == 0 && handler.isEdgeTriggered) {
            return false;
        }
        handler.isEdgeTriggered = ready == 0;
        // This fails if the descriptor has been closed. Its handler is then silent.
        return control(EPOLL_CTL_MOD, entry->first, handler) && ready != 0 &&
               std::exchange(handler.readyMask, ready) == 0;
    }

    /// Tcl 9's handler for the epoll instance. As in 8.6, each ready descriptor is one event, and
    /// the newest handler comes first. This call is itself an event, so it serves as the first.
    static void collect(void* data, int) {
        auto& self = *static_cast<FileHandlers*>(data);
        std::array<epoll_event, 128> reported;
        const int count = epoll_wait(self.epoll_, reported.data(), reported.size(), 0);
        const std::span events(reported.data(), std::max(count, 0));
        std::ranges::sort(events, std::greater(),
                          [](const epoll_event& event) { return event.data.u64; });
        int first = -1;
        for (const epoll_event& event : events) {
            if (!self.note(event)) {
                continue;
            }
            if (first < 0) {
                first = descriptorIn(event);
            } else {
                auto* queued = new (host::allocate(sizeof(Event)))
                    Event{{serve, nullptr}, descriptorIn(event)};
                tcl9::Tcl_QueueEvent(&queued->header, TCL_QUEUE_TAIL);
            }
        }
        self.call(first);
    }

    static int serve(Tcl_Event* event, int flags) {
        if ((flags & TCL_FILE_EVENTS) == 0) {
            return 0;
        }
        if (FileHandlers* own = host::PerThread<FileHandlers>::find()) {
            own->call(reinterpret_cast<Event*>(event)->fd);
        }
        return 1;
    }

    void call(int fd) {
        if (const auto entry = handlers_.find(fd); entry != handlers_.end()) {
            Handler& handler = entry->second;
            if (const int ready = std::exchange(handler.readyMask, 0) & handler.mask) {
                handler.procedure(handler.data, ready);
            }
        }
    }

    int epoll_;
    bool isKnownToTcl_ = true;
    std::uint32_t lastSerial_ = 0;
    Map<int, Handler> handlers_;
};

} // namespace

void prepareFileHandlersForFork() {
    if (FileHandlers* own = host::PerThread<FileHandlers>::find()) {
        own->prepareFork();
    }
}

void renewFileHandlersInChild(bool isNotifierPrivate) {
    if (FileHandlers* own = host::PerThread<FileHandlers>::find()) {
        own->renewInChild(isNotifierPrivate);
    }
}

void Tcl_CreateFileHandler(int fd, int mask, Tcl_FileProc* procedure, void* data) {
    if (hasOtherNotifier()) {
        tcl9::Tcl_CreateFileHandler(fd, mask, procedure, data);
        return;
    }
    const int error = errno;
    FileHandlers& own = host::PerThread<FileHandlers>::get();
    if (!own.has(fd)) {
        deleteHostsHandler(fd); // A descriptor has only one handler.
    }
    own.set(fd, mask, procedure, data);
    errno = error;
}

void Tcl_DeleteFileHandler(int fd) {
    const int error = errno; // Callers report a failed read after they have cleaned up.
    FileHandlers* own = host::PerThread<FileHandlers>::find();
    const bool wasOurs = own != nullptr && own->remove(fd);
    if (hasOtherNotifier()) {
        tcl9::Tcl_DeleteFileHandler(fd);
    } else if (!wasOurs) {
        deleteHostsHandler(fd);
    }
    errno = error;
}

void Tcl_SetNotifier(Tcl_NotifierProcs* procedures) {
    hasOldNotifier->store(procedures->createFileHandlerProc != nullptr);
    const Tcl_NotifierProcs complete = host::isDropIn ? withPollNotifier(*procedures) : *procedures;
    tcl9::Tcl_SetNotifier(&complete);
}

int TclUnixWaitForFile(int fd, int mask, int milliseconds) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point end = Clock::now() + std::chrono::milliseconds(milliseconds);
    pollfd file{fd, static_cast<short>(pollEventsFor(mask)), 0};
    for (int left = milliseconds;;) {
        if (poll(&file, 1, left) == 1) {
            if (const int ready = selectMaskFor(file.revents) & mask) {
                return ready;
            }
            file.fd = -1; // It has hung up or is closed, so only the time is left to wait for.
        }
        if (milliseconds >= 0) {
            left = static_cast<int>(
                std::chrono::ceil<std::chrono::milliseconds>(end - Clock::now()).count());
            if (left <= 0) {
                return 0;
            }
        }
    }
}

int TclUnixWaitForFile_(int fd, int mask, int milliseconds) {
    return TclUnixWaitForFile(fd, mask, milliseconds);
}

} // namespace tclshim::bridge
