#include "tools/process.hpp"

#include "tools/status.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

namespace tclshim::tools {
namespace {

[[noreturn]] void failToStart(const std::vector<std::string>& command, int error) {
    throw Trouble("cannot start " + command.front() + ": " + std::strerror(error));
}

std::vector<char*> argumentsOf(const std::vector<std::string>& command) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (const std::string& word : command) {
        arguments.push_back(const_cast<char*>(word.c_str()));
    }
    arguments.push_back(nullptr);
    return arguments;
}

} // namespace

void become(const std::vector<std::string>& command) {
    // execvp, like a shell, also runs a wrapper script that has no #! line.
    execvp(command.front().c_str(), argumentsOf(command).data());
    failToStart(command, errno);
}

Process::Descriptor& Process::Descriptor::operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
}

Process::Descriptor::~Descriptor() {
    if (number_ >= 0) {
        close(number_);
    }
}

Process::Process(const std::vector<std::string>& command, std::string_view input) {
    // A file in memory rather than a pipe, so that neither side ever waits for the other to read.
    const Descriptor file(memfd_create("input", MFD_CLOEXEC));
    std::array<int, 2> ends{};
    if (file < 0 || pwrite(file, input.data(), input.size(), 0) != std::ssize(input) ||
        pipe2(ends.data(), O_CLOEXEC) != 0) {
        failToStart(command, errno);
    }
    output_ = Descriptor(ends[0]);
    const Descriptor childsEnd(ends[1]);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, childsEnd, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, childsEnd, STDERR_FILENO);
    const int error = posix_spawn(&id_, command.front().c_str(), &actions, nullptr,
                                  argumentsOf(command).data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        failToStart(command, error);
    }
}

Process::~Process() {
    if (id_ != 0) {
        stop();
    }
}

std::optional<std::string> Process::readLine(std::chrono::duration<double> patience) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    std::size_t end = 0;
    while ((end = unread_.find('\n')) == std::string::npos) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(
            deadline - std::chrono::steady_clock::now());
        pollfd watched{output_, POLLIN, 0};
        if (left.count() <= 0 || poll(&watched, 1, static_cast<int>(left.count())) <= 0) {
            return std::nullopt;
        }
        std::array<char, 4096> buffer{};
        const ssize_t count = read(output_, buffer.data(), buffer.size());
        if (count <= 0) {
            hasEnded_ = true;
            return std::nullopt;
        }
        unread_.append(buffer.data(), static_cast<std::size_t>(count));
    }
    std::string line = unread_.substr(0, end);
    unread_.erase(0, end + 1);
    return line;
}

std::string Process::stop() {
    // A process that is already on its way out keeps its own status.
    kill(id_, SIGKILL);
    int status = 0;
    waitpid(std::exchange(id_, 0), &status, 0);
    return WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                               : "exit code " + std::to_string(WEXITSTATUS(status));
}

} // namespace tclshim::tools
