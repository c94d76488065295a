// Starts other programs, in place of this process or as children of it.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace tclshim::tools {

/// Replaces this process with a program, given as its path and arguments. Throws Trouble.
[[noreturn]] void become(const std::vector<std::string>& command);

/// A child process with a given standard input. Its output and its errors are read as one stream.
class Process {
public:
    /// Throws Trouble if the program cannot be started.
    Process(const std::vector<std::string>& command, std::string_view input);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    /// Returns the next line, or nothing if the output has ended or no line came in time.
    std::optional<std::string> readLine(std::chrono::duration<double> patience);

    /// Whether the output has ended, which tells an exit or a crash from a hang.
    bool hasEnded() const { return hasEnded_; }

    /// Kills the process if need be, and says how it ended: "exit code 1", "Segmentation fault".
    std::string stop();

private:
    class Descriptor {
    public:
        explicit Descriptor(int number = -1) : number_(number) {}
        Descriptor(const Descriptor&) = delete;
        Descriptor& operator=(Descriptor&& other) noexcept;
        ~Descriptor();
        operator int() const { return number_; }

    private:
        int number_;
    };

    pid_t id_ = 0;
    Descriptor output_;
    std::string unread_;
    bool hasEnded_ = false;
};

} // namespace tclshim::tools
