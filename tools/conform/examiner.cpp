#include "tools/conform/examiner.hpp"

#include "tools/installation.hpp"
#include "tools/process.hpp"

#include <algorithm>
#include <deque>

namespace tclshim::tools {
namespace {

using Seconds = std::chrono::duration<double>;

struct Reply {
    enum class Kind : std::uint8_t { answer, crash, hang } kind;
    std::string text;

    bool isAnswer() const { return kind == Kind::answer; }
};

/// A tclsh that runs the probe. Once it has crashed or hung, it must be replaced by a new one.
class Probe {
public:
    Probe(const Subject& subject, std::string_view requests)
        : process_({subject.tclsh, shippedFile("conform.tcl"), shippedFile("probe.so"),
                    subject.withShim ? packageFolder() : ""},
                   requests) {
        constexpr Seconds timeToStart(30);
        version = next(timeToStart);
        loading = version.isAnswer() ? next(timeToStart) : version;
    }

    bool isLoaded() const { return loading.isAnswer() && loading.text == "loaded"; }

    Reply next(Seconds patience) {
        const auto deadline = std::chrono::steady_clock::now() + patience;
        std::string message; // Output that is not an answer, such as the message of a panic.
        while (const auto line = process_.readLine(deadline - std::chrono::steady_clock::now())) {
            if (line->starts_with("= ")) {
                return {Reply::Kind::answer, line->substr(2)};
            }
            if (message.empty() && !line->starts_with("tclshim: call ") &&
                !line->starts_with("tclshim: return ")) {
                message = *line;
            }
        }
        if (!process_.hasEnded()) {
            return {Reply::Kind::hang, "hang"};
        }
        return {Reply::Kind::crash,
                "crash (" + process_.stop() + (message.empty() ? ")" : "): " + message)};
    }

    Reply version;
    Reply loading;

private:
    Process process_;
};

std::string requestFor(const Case& test) {
    return std::to_string(static_cast<int>(test.question)) + " " +
           std::to_string(abi::indexOf(test.slot->table)) + " " +
           std::to_string(test.slot->number) + " " + test.arguments + "\n";
}

struct Pending {
    const Case* test;
    CaseResult* result;
};

/// Runs the queued cases in one new tclsh, until the queue is empty or the tclsh crashes or hangs.
/// Returns the kind of the last reply, and the slot that its case called.
std::pair<Reply::Kind, const abi::Slot*> ask(const Subject& subject, std::deque<Pending>& queue,
                                             Seconds patience) {
    std::string requests;
    for (const Pending& pending : queue) {
        requests += requestFor(*pending.test);
    }
    Probe probe(subject, requests);
    for (;;) {
        const auto [test, result] = queue.front();
        queue.pop_front();
        const Reply reply =
            probe.isLoaded() ? probe.next(patience) : Reply{Reply::Kind::crash, probe.loading.text};
        result->actual = reply.text;
        if (reply.isAnswer() && reply.text != missing && test->accepts(reply.text)) {
            result->mark = Mark::passed;
        }
        if (!reply.isAnswer() || queue.empty()) {
            return {reply.kind, test->slot};
        }
    }
}

/// Runs all the queued cases, and restarts tclsh after each crash or hang. Both are slow, so once a
/// slot has hung, or has crashed many times in a row, its next cases fail without being run.
void askAll(const Subject& subject, std::deque<Pending> queue, Seconds patience) {
    constexpr int crashesInARow = 50;
    int crashes = 0;
    while (!queue.empty()) {
        const std::size_t before = queue.size();
        const auto [kind, slot] = ask(subject, queue, patience);
        crashes = queue.size() + 1 == before ? crashes + 1 : 1;
        if (kind == Reply::Kind::hang || crashes == crashesInARow) {
            crashes = 0;
            for (; !queue.empty() && queue.front().test->slot == slot; queue.pop_front()) {
                queue.front().result->actual = kind == Reply::Kind::hang
                                                   ? "not called, since the slot hung"
                                                   : "not called, since the slot kept crashing";
            }
        }
    }
}

} // namespace

Examination examine(const std::string& tclsh, bool withShim, std::span<const Case> cases,
                    Seconds patience) {
    Examination examination{{tclsh, withShim, ""}, {}, ""};
    auto& [subject, results, obstacle] = examination;
    const Probe first(subject, "");
    if (!first.version.isAnswer()) {
        obstacle = tclsh + " did not get as far as loading an extension: " + first.version.text;
        return examination;
    }
    subject.version = first.version.text;
    results.reserve(cases.size() + 1); // The queue will point into this, so it must not move.
    results.push_back({"loading", "load an extension built for Tcl 8.6", "loaded", "spec",
                       first.loading.text, first.isLoaded() ? Mark::passed : Mark::failed,
                       nullptr});

    std::deque<Pending> queue;
    for (const Case& test : cases) {
        const bool isAsked = first.isLoaded() && test.appliesTo(subject);
        results.push_back({test.group(), test.describe(), test.expected, test.source, "",
                           isAsked ? Mark::failed : Mark::skipped,
                           test.question == Question::magic ? nullptr : test.slot});
        if (isAsked) {
            queue.push_back({&test, &results.back()});
        }
    }
    askAll(subject, std::move(queue), patience);
    return examination;
}

} // namespace tclshim::tools
