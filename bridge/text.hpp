// Converts text on its way from an old extension into Tcl 9.
//
// The two Tcls have different UTF forms, that is, ways to store a character above U+FFFF in a
// string. 8.6 stores a surrogate pair, as two sequences of 3 bytes. Tcl 9 stores one sequence of 4
// bytes, and would take the pair for two characters. To "join" a pair is to rewrite its 6 bytes as
// those 4.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace tclshim::bridge {

/// The first of the 3 bytes of every surrogate, high or low.
inline constexpr char surrogateLead = '\xED';

/// Returns false only if `bytes` certainly holds no surrogate. Up to 16 bytes are searched inline,
/// a word at a time: most strings are that short, and a call of memchr would cost more than the
/// search.
inline bool mayHoldSurrogates(std::string_view bytes) {
    const auto holdsLead = [](std::uint64_t word) {
        constexpr std::uint64_t ones = 0x0101010101010101;
        word ^= ones * static_cast<unsigned char>(surrogateLead);
        return ((word - ones) & ~word & (ones << 7U)) != 0;
    };
    const auto load = [bytes]<typename Word>(Word word, std::size_t offset) {
        std::memcpy(&word, bytes.data() + offset, sizeof word);
        return static_cast<std::uint64_t>(word);
    };
    const std::size_t size = bytes.size();
    if (size < 4) {
        return size == 3 && bytes[0] == surrogateLead;
    }
    if (size <= 8) {
        return holdsLead(load(std::uint32_t{}, 0) << 32U | load(std::uint32_t{}, size - 4));
    }
    if (size <= 16) {
        return holdsLead(load(std::uint64_t{}, 0)) || holdsLead(load(std::uint64_t{}, size - 8));
    }
    return std::memchr(bytes.data(), surrogateLead, size) != nullptr;
}

/// Joins every surrogate pair in place, and returns the new length. Lone surrogates are unchanged.
std::size_t joinSurrogates(char* bytes, std::size_t length);

/// Whether `before` ends in a high surrogate and `after` starts with a low surrogate.
bool splitsPair(std::string_view before, std::string_view after);

/// Maps an offset in the copy of `text` whose surrogate pairs are joined back to an offset in
/// `text`.
int offsetBeforeJoining(std::string_view text, std::ptrdiff_t joinedOffset);

/// Returns a view of a string that was passed as a pointer and a length. As usual in Tcl, a
/// negative length means up to the NUL.
inline std::string_view counted(const char* bytes, int length) {
    if (bytes == nullptr) {
        return {};
    }
    return {bytes, length < 0 ? std::strlen(bytes) : static_cast<std::size_t>(length)};
}

/// For the arguments in which Tcl 8.6 takes a null pointer for an empty string.
inline const char* orEmpty(const char* text) {
    return text != nullptr ? text : "";
}

/// A string argument with its surrogate pairs joined, ready to pass to Tcl 9. The string is copied
/// only if it may hold a pair.
class Joined {
public:
    explicit Joined(std::string_view bytes) : view_(bytes) {
        if (mayHoldSurrogates(bytes)) [[unlikely]] {
            copyAndJoin();
        }
    }
    explicit Joined(const char* bytes, int length = -1) : Joined(counted(bytes, length)) {}
    /// For a function that serves both hosts. On 8.6, the string stays as it is.
    struct OnlyOnTcl9 {};
    Joined(OnlyOnTcl9, const char* bytes);

    Joined(const Joined&) = delete;
    Joined& operator=(const Joined&) = delete;
    ~Joined() {
        if (copy_ != nullptr) [[unlikely]] {
            releaseCopy();
        }
    }

    /// The result is null if the argument was null, and NUL-terminated if the argument was.
    operator const char*() const { return view_.data(); }
    std::ptrdiff_t size() const { return std::ssize(view_); }
    std::string_view view() const { return view_; }

private:
    void copyAndJoin();
    void releaseCopy();

    std::string_view view_;
    char* copy_ = nullptr;
};

} // namespace tclshim::bridge
