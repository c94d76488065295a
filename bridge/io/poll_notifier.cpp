#include "bridge/io/poll_notifier.hpp"

#include "bridge/adapters.hpp"
#include "bridge/io/poll_events.hpp"
#include "host/host.hpp"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <mutex>
#include <vector>

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

namespace tclshim::bridge {
namespace {

/// The pipe by which another thread, or a signal handler, ends a thread's wait.
class WakingPipe {
public:
    /// The end to wait on. It makes the pipe at the first wait, and again if the program has closed
    /// it since.
    int open() {
        if (!isOwn(0) || !isOwn(1)) {
            close();
            struct stat status {};
            if (pipe2(ends_.data(), O_CLOEXEC | O_NONBLOCK) != 0 || fstat(ends_[0], &status) != 0) {
                host::panic("the notifier cannot make a pipe");
            }
            identity_ = {status.st_dev, status.st_ino};
        }
        return ends_[0];
    }

    void close() {
        for (const int end : {0, 1}) {
            if (isOwn(end)) {
                ::close(ends_[end]);
            }
            ends_[end] = -1;
        }
    }

    // Neither call can fail, except on a pipe that is full or empty already.
    void fill() const { std::ignore = write(ends_[1], "", 1); }
    void drain() const {
        std::array<char, 256> bytes;
        std::ignore = read(ends_[0], bytes.data(), bytes.size());
    }

private:
    bool isOwn(int end) const {
        struct stat status {};
        return ends_[end] >= 0 && fstat(ends_[end], &status) == 0 &&
               identity_ == std::pair(status.st_dev, status.st_ino);
    }

    std::array<int, 2> ends_{-1, -1};
    std::pair<dev_t, ino_t> identity_;
};

/// One thread's notifier. Tcl finalises it after the thread's exit handlers, so PerThread cannot
/// own it.
class PollNotifier {
public:
    static PollNotifier& own() {
        static std::once_flag once;
        if (own_ == nullptr) {
            std::call_once(once, [] { pthread_atfork(nullptr, nullptr, leaveParentsPipe); });
            own_ = new PollNotifier;
        }
        return *own_;
    }

    static void finalise(void*) {
        leaveParentsPipe();
        delete std::exchange(own_, nullptr);
    }

    static void alert(void* data) {
        auto& self = *static_cast<PollNotifier*>(data);
        self.isAlerted_ = true;
        if (self.isWaiting_) {
            const int error = errno; // This may be a signal handler.
            self.pipe_.fill();
            errno = error;
        }
    }

    static void createHandler(int fd, int mask, Tcl_FileProc* procedure, void* data) {
        if (Handler* handler = own().find(fd)) {
            *handler = {fd, mask, procedure, data, handler->readyMask};
        } else {
            own().handlers_.insert(own().handlers_.begin(), {fd, mask, procedure, data, 0});
        }
    }

    static void deleteHandler(int fd) {
        if (own_ != nullptr) {
            std::erase_if(own_->handlers_, [fd](const Handler& each) { return each.fd == fd; });
        }
    }

    static int waitForEvent(const Tcl_Time* time) {
        using namespace std::chrono;
        constexpr seconds longest = hours(24);
        own().wait(time == nullptr || time->sec > longest.count()
                       ? longest
                       : seconds(time->sec) + microseconds(time->usec));
        return 0;
    }

private:
    using Clock = std::chrono::steady_clock;

    struct Handler {
        int fd;
        int mask;
        Tcl_FileProc* procedure;
        void* data;
        int readyMask; ///< What its event in Tcl's queue is to report, or 0 if it has none.
    };

    struct Event {
        Tcl_Event header;
        int fd;
    };

    static void leaveParentsPipe() {
        if (own_ != nullptr) {
            own_->pipe_.close();
        }
    }

    Handler* find(int fd) {
        const auto found = std::ranges::find(handlers_, fd, &Handler::fd);
        return found != handlers_.end() ? &*found : nullptr;
    }

    void wait(Clock::duration time) {
        watched_.clear();
        for (const Handler& handler : handlers_) {
            watched_.push_back({handler.fd, static_cast<short>(pollEventsFor(handler.mask)), 0});
        }
        const bool mayBlock = time.count() > 0;
        watched_.push_back({mayBlock ? pipe_.open() : -1, POLLIN, 0});
        isWaiting_ = mayBlock;
        const Clock::time_point end = Clock::now() + time;
        while (pollUntil(isAlerted_ ? Clock::time_point() : end) > 0 && !queueEvents() &&
               watched_.back().revents == 0) {
        }
        isWaiting_ = false;
        isAlerted_ = false;
        if (watched_.back().revents != 0) {
            pipe_.drain();
        }
    }

    int pollUntil(Clock::time_point end) {
        using namespace std::chrono;
        const nanoseconds left = std::max(end - Clock::now(), Clock::duration());
        const timespec limit{duration_cast<seconds>(left).count(), (left % seconds(1)).count()};
        return ppoll(watched_.data(), watched_.size(), &limit, nullptr);
    }

    /// Returns whether any handler is ready. poll also reports a descriptor that is closed, or has
    /// hung up, to a handler that did not ask. Such a one is left out of the rest of this wait.
    bool queueEvents() {
        bool isAnyReady = false;
        for (std::size_t i = 0; i < handlers_.size(); ++i) {
            Handler& handler = handlers_[i];
            const int ready = selectMaskFor(watched_[i].revents) & handler.mask;
            isAnyReady |= ready != 0;
            if (ready == 0 && watched_[i].revents != 0) {
                watched_[i].fd = -1;
            } else if (ready != 0 && std::exchange(handler.readyMask, ready) == 0) {
                auto* event =
                    new (host::allocate(sizeof(Event))) Event{{serve, nullptr}, handler.fd};
                tcl9::Tcl_QueueEvent(&event->header, TCL_QUEUE_TAIL);
            }
        }
        return isAnyReady;
    }

    static int serve(Tcl_Event* event, int flags) {
        if ((flags & TCL_FILE_EVENTS) == 0) {
            return 0;
        }
        if (Handler* handler = own().find(reinterpret_cast<Event*>(event)->fd)) {
            if (const int ready = std::exchange(handler->readyMask, 0) & handler->mask) {
                handler->procedure(handler->data, ready);
            }
        }
        return 1;
    }

    static inline thread_local PollNotifier* own_ = nullptr;

    std::vector<Handler> handlers_; ///< The newest comes first, and so does its event, as in 8.6.
    std::vector<pollfd> watched_;   ///< One for each handler, and then the pipe.
    WakingPipe pipe_;
    std::atomic<bool> isAlerted_ = false;
    std::atomic<bool> isWaiting_ = false;
};

/// A program leaves a procedure to Tcl with null, or with the function that would call it.
template <typename Procedure>
bool fillIn(Procedure*& procedure, std::type_identity_t<Procedure*> caller,
            std::type_identity_t<Procedure*> standard) {
    const bool isLeftToTcl = procedure == nullptr || procedure == caller;
    procedure = isLeftToTcl ? standard : procedure;
    return isLeftToTcl;
}

} // namespace

Tcl_NotifierProcs withPollNotifier(Tcl_NotifierProcs procedures) {
    const bool hasOwnData = !fillIn(procedures.initNotifierProc, host::Tcl_InitNotifier,
                                    []() -> void* { return &PollNotifier::own(); });
    fillIn(procedures.alertNotifierProc, host::Tcl_AlertNotifier,
           hasOwnData ? +[](void*) {} : PollNotifier::alert);
    fillIn(procedures.finalizeNotifierProc, host::Tcl_FinalizeNotifier, PollNotifier::finalise);
    fillIn(procedures.waitForEventProc, host::Tcl_WaitForEvent, PollNotifier::waitForEvent);
    fillIn(procedures.createFileHandlerProc, Tcl_CreateFileHandler, PollNotifier::createHandler);
    fillIn(procedures.deleteFileHandlerProc, Tcl_DeleteFileHandler, PollNotifier::deleteHandler);
    fillIn(procedures.setTimerProc, host::Tcl_SetTimer, [](const Tcl_Time*) {});
    fillIn(procedures.serviceModeHookProc, host::Tcl_ServiceModeHook, [](int) {});
    return procedures;
}

} // namespace tclshim::bridge
