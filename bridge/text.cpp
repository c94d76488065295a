// Finds and joins surrogate pairs in strings. text.hpp says why.

#include "bridge/text.hpp"

#include "host/host.hpp"
#include "impl32/utf8.hpp"

namespace tclshim::bridge {
namespace {

constexpr unsigned high = 0xA0;
constexpr unsigned low = 0xB0;

bool isSurrogate(const char* bytes, unsigned kind) {
    return bytes[0] == surrogateLead && (bytes[1] & 0xF0) == static_cast<int>(kind) &&
           (bytes[2] & 0xC0) == 0x80;
}

unsigned payloadOf(const char* surrogate) {
    return static_cast<unsigned>((surrogate[1] & 0x0F) << 6 | (surrogate[2] & 0x3F));
}

} // namespace

std::size_t joinSurrogates(char* bytes, std::size_t length) {
    std::size_t written = 0;
    for (std::size_t read = 0; read < length;) {
        const char* at = bytes + read;
        if (length - read < 2 * impl32::surrogateSize || !isSurrogate(at, high) ||
            !isSurrogate(at + impl32::surrogateSize, low)) {
            bytes[written++] = bytes[read++];
            continue;
        }
        const unsigned codePoint =
            0x10000 + (payloadOf(at) << 10U | payloadOf(at + impl32::surrogateSize));
        bytes[written++] = static_cast<char>(0xF0 | codePoint >> 18U);
        for (const unsigned shift : {12U, 6U, 0U}) {
            bytes[written++] = static_cast<char>(0x80 | (codePoint >> shift & 0x3FU));
        }
        read += 2 * impl32::surrogateSize;
    }
    return written;
}

bool splitsPair(std::string_view before, std::string_view after) {
    return before.size() >= impl32::surrogateSize && after.size() >= impl32::surrogateSize &&
           isSurrogate(after.data(), low) &&
           isSurrogate(before.data() + before.size() - impl32::surrogateSize, high);
}

int offsetBeforeJoining(std::string_view text, std::ptrdiff_t joinedOffset) {
    constexpr int joinedSize = 4;
    std::size_t offset = 0;
    while (joinedOffset > 0) {
        const bool isPair = text.size() - offset > impl32::surrogateSize &&
                            splitsPair(text.substr(offset, impl32::surrogateSize),
                                       text.substr(offset + impl32::surrogateSize));
        offset += isPair ? 2 * impl32::surrogateSize : 1;
        joinedOffset -= isPair ? joinedSize : 1;
    }
    return static_cast<int>(offset);
}

Joined::Joined(OnlyOnTcl9, const char* bytes) : view_(counted(bytes, -1)) {
    if (host::isTcl9() && mayHoldSurrogates(view_)) {
        copyAndJoin();
    }
}

void Joined::copyAndJoin() {
    copy_ = static_cast<char*>(host::allocate(view_.size() + 1));
    std::memcpy(copy_, view_.data(), view_.size());
    view_ = {copy_, joinSurrogates(copy_, view_.size())};
    copy_[view_.size()] = '\0';
}

void Joined::releaseCopy() {
    host::release(copy_);
}

} // namespace tclshim::bridge
