// Steps forwards and backwards through a text from any byte, which need not be the start of a
// character. The parameter `longest` is the size of the longest sequence that counts as one step: 4
// bytes in Tcl 9, and 3 in Tcl 8.6.
#pragma once

#include "impl32/utf8.hpp"

namespace tclshim::impl32 {

/// Whether `length` bytes are surely enough to decode the character at `text`.
inline bool isComplete(const char* text, int length, unsigned longest) {
    if (length <= 0) {
        return false;
    }
    // A trail byte may be the first of the three that 8.6 reads as the low surrogate of a 4-byte
    // sequence.
    const unsigned size = isTrail(byteAt(text)) ? 3 : leadOf(byteAt(text)).size;
    return static_cast<unsigned>(length) >= (size < longest ? size : longest);
}

/// The end of the sequence at `text`, or the next byte if none is there.
inline const char* stepForward(const char* text, unsigned longest) {
    return text + decodeSequence(text, longest).size;
}

/// The start of the sequence that holds the byte before `text`, or that byte if none does. The
/// sequence need not be complete, because nothing at or after `text` is read.
inline const char* stepBack(const char* text, const char* start, unsigned longest) {
    if (text <= start) {
        return start;
    }
    for (unsigned back = 1; back <= longest && back <= text - start; ++back) {
        const char* first = text - back;
        if (!isTrail(byteAt(first))) {
            const Lead lead = leadOf(byteAt(first));
            const bool holds = back > 1 && back <= lead.size && lead.size <= longest &&
                               lead.admits(byteAt(first, 1));
            return holds ? first : text - 1;
        }
    }
    return text - 1;
}

} // namespace tclshim::impl32
