// The stubs functions that classify one character or change its case. UTF-16 and UTF-32 callers
// share them.

#include "impl32/characters.hpp"
#include "impl32/adapters.hpp"

namespace tclshim::impl32 {
namespace {

/// Keeps the low 21 bits, which are enough for any code point. Tcl 9 ignores the higher ones too.
char32_t codeOf(int argument) {
    return static_cast<char32_t>(argument) & 0x1FFFFFU;
}

} // namespace

int Tcl_UniCharToLower(int c) {
    return static_cast<int>(toCase(Case::lower, codeOf(c)));
}

int Tcl_UniCharToTitle(int c) {
    return static_cast<int>(toCase(Case::title, codeOf(c)));
}

int Tcl_UniCharToUpper(int c) {
    return static_cast<int>(toCase(Case::upper, codeOf(c)));
}

int Tcl_UniCharIsAlnum(int c) {
    return isIn(alpha | digit, codeOf(c));
}

int Tcl_UniCharIsAlpha(int c) {
    return isIn(alpha, codeOf(c));
}

int Tcl_UniCharIsControl(int c) {
    return isIn(control, codeOf(c));
}

int Tcl_UniCharIsDigit(int c) {
    return isIn(digit, codeOf(c));
}

int Tcl_UniCharIsGraph(int c) {
    return isIn(graph, codeOf(c));
}

int Tcl_UniCharIsLower(int c) {
    return isIn(lower, codeOf(c));
}

int Tcl_UniCharIsPrint(int c) {
    return isIn(print, codeOf(c));
}

int Tcl_UniCharIsPunct(int c) {
    return isIn(punct, codeOf(c));
}

int Tcl_UniCharIsSpace(int c) {
    return isIn(space, codeOf(c));
}

int Tcl_UniCharIsUpper(int c) {
    return isIn(upper, codeOf(c));
}

int Tcl_UniCharIsWordChar(int c) {
    return isIn(word, codeOf(c));
}

} // namespace tclshim::impl32
