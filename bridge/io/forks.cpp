// Tcl 9's notifier is an epoll instance, and an eventfd by which other threads wake it. A fork
// copies neither: parent and child share them. So a child that closes a channel would take away its
// parent's file handler, and one that adds a handler would send its parent a wild pointer.
//
// Tcl has no function that renews a notifier and keeps its handlers. But Linux lists an instance's
// registrations in /proc, so the child can make a copy and put it at the same descriptor.

#include "bridge/io/forks.hpp"

#include "bridge/containers.hpp"
#include "bridge/io/file_handlers.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <cerrno>
#include <cinttypes>
#include <cstdio>
#include <mutex>

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

namespace tclshim::bridge {
namespace {

/// Calls `take` with each line of what Linux says about a descriptor.
template <typename Take>
void readDescriptorInfo(int fd, Take take) {
    char line[256];
    std::snprintf(line, sizeof line, "/proc/self/fdinfo/%d", fd);
    if (std::FILE* file = std::fopen(line, "re")) {
        while (std::fgets(line, sizeof line, file) != nullptr) {
            take(line);
        }
        std::fclose(file);
    }
}

using Registrations = Map<int, epoll_event>;

/// What an epoll instance watches, by descriptor. It is empty for any other kind of file.
Registrations registrationsIn(int epoll) {
    Registrations found;
    readDescriptorInfo(epoll, [&found](const char* line) {
        int fd = 0;
        unsigned events = 0;
        std::uint64_t data = 0;
        // NOLINTNEXTLINE(cert-err34-c): the kernel wrote these numbers, so they are in range.
        if (std::sscanf(line, "tfd: %d events: %x data: %" SCNx64, &fd, &events, &data) == 3) {
            found[fd] = {events, {.u64 = data}};
        }
    });
    return found;
}

/// The line that gives the count of an eventfd. It is empty for any other kind of file.
String eventCountOf(int fd) {
    String count;
    readDescriptorInfo(fd, [&count](std::string_view line) {
        if (line.starts_with("eventfd-count:")) {
            count = line;
        }
    });
    return count;
}

/// Finds this thread's notifier, as the epoll instance in which a new file handler appears. Returns
/// -1 if there is none, as when the program has a notifier of its own.
int findNotifier() {
    const int probe = eventfd(0, EFD_CLOEXEC);
    DIR* descriptors = probe >= 0 ? opendir("/proc/self/fd") : nullptr;
    int found = -1;
    if (descriptors != nullptr) {
        tcl9::Tcl_CreateFileHandler(
            probe, TCL_READABLE, [](void*, int) {}, nullptr);
        for (const dirent* entry; found < 0 && (entry = readdir(descriptors)) != nullptr;) {
            const auto fd = static_cast<int>(std::strtol(entry->d_name, nullptr, 10));
            found = registrationsIn(fd).contains(probe) ? fd : -1;
        }
        tcl9::Tcl_DeleteFileHandler(probe);
        closedir(descriptors);
    }
    close(probe);
    return found;
}

/// Finds the eventfd that wakes this thread's notifier, as the one that an alert changes.
int findWaker(int notifier) {
    for (const auto& [fd, event] : registrationsIn(notifier)) {
        if (const String before = eventCountOf(fd); !before.empty()) {
            host::Tcl_ThreadAlert(host::Tcl_GetCurrentThread());
            if (eventCountOf(fd) != before) {
                return fd;
            }
        }
    }
    return -1;
}

/// Replaces the file at the descriptor `target` with that of `source`, which is closed.
bool moveDescriptor(int source, int target) {
    const bool isMoved = dup3(source, target, O_CLOEXEC) == target;
    close(source);
    return isMoved;
}

/// What a thread knows of its notifier.
class ForkGuard {
public:
    ForkGuard() {
        static std::once_flag once;
        std::call_once(once, [] { pthread_atfork(beforeFork, nullptr, inChild); });
    }

private:
    /// The registrations are read now, because the parent may change them before the child runs.
    static void beforeFork() {
        ForkGuard* own = host::PerThread<ForkGuard>::find();
        if (own == nullptr) {
            return;
        }
        const int error = errno;
        if (!std::exchange(own->hasSearched_, true)) {
            own->notifier_ = findNotifier();
            own->waker_ = findWaker(own->notifier_);
        }
        prepareFileHandlersForFork();
        own->registrations_ = registrationsIn(own->notifier_);
        errno = error;
    }

    static void inChild() {
        ForkGuard* own = host::PerThread<ForkGuard>::find();
        if (own == nullptr) {
            return;
        }
        const int error = errno;
        // The waker is missing if a daemon has closed every descriptor since the last fork.
        const bool isPrivate = own->registrations_.contains(own->waker_) &&
                               moveDescriptor(epoll_create1(EPOLL_CLOEXEC), own->notifier_);
        renewFileHandlersInChild(isPrivate);
        if (isPrivate) {
            // It starts as alerted, in case the parent's was.
            moveDescriptor(eventfd(1, EFD_CLOEXEC | EFD_NONBLOCK), own->waker_);
            for (auto& [fd, event] : own->registrations_) {
                epoll_ctl(own->notifier_, EPOLL_CTL_ADD, fd, &event);
            }
        }
        errno = error;
    }

    bool hasSearched_ = false;
    int notifier_ = -1;
    int waker_ = -1;
    Registrations registrations_;
};

} // namespace

void guardForks() {
    if (!host::isDropIn) { // Its notifier needs no help.
        host::PerThread<ForkGuard>::get();
    }
}

} // namespace tclshim::bridge
