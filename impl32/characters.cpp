// Fills the pages of the table of character properties, from the host and from utf8proc.

#include "impl32/characters.hpp"

#include "impl32/memory.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstring>
#include <mutex>

namespace tclshim::impl32::detail {
namespace {

Properties describe(int c, unsigned classes, int toLower, int toTitle, int toUpper) {
    const auto flip = [c](int mapped) { return static_cast<std::uint16_t>(c ^ mapped); };
    return {static_cast<std::uint16_t>(classes), {flip(toLower), flip(toTitle), flip(toUpper)}};
}

unsigned classesOf(utf8proc_category_t category) {
    constexpr unsigned visible = graph | print;
    switch (category) {
    case UTF8PROC_CATEGORY_LU:
        return visible | word | alpha | upper;
    case UTF8PROC_CATEGORY_LL:
        return visible | word | alpha | lower;
    case UTF8PROC_CATEGORY_LT ... UTF8PROC_CATEGORY_LO:
        return visible | word | alpha;
    case UTF8PROC_CATEGORY_ND:
        return visible | word | digit;
    case UTF8PROC_CATEGORY_PC:
        return visible | word | punct;
    case UTF8PROC_CATEGORY_PD ... UTF8PROC_CATEGORY_PO:
        return visible | punct;
    case UTF8PROC_CATEGORY_ZS ... UTF8PROC_CATEGORY_ZP:
        return print | space;
    case UTF8PROC_CATEGORY_CC:
    case UTF8PROC_CATEGORY_CF:
        return control;
    case UTF8PROC_CATEGORY_CN:
    case UTF8PROC_CATEGORY_CS:
    case UTF8PROC_CATEGORY_CO:
        return 0;
    default:
        return visible;
    }
}

// Asks the host's own functions, which take an int in both Tcl 8.6 and Tcl 9. `describe` uses only
// the low 16 bits of each case mapping, which is all that 8.6 returns.
Properties askHost(int c) {
    using namespace common;
    const auto flag = [](int answer, unsigned bit) { return answer != 0 ? bit : 0; };
    return describe(c,
                    flag(Tcl_UniCharIsAlpha(c), alpha) | flag(Tcl_UniCharIsControl(c), control) |
                        flag(Tcl_UniCharIsDigit(c), digit) | flag(Tcl_UniCharIsGraph(c), graph) |
                        flag(Tcl_UniCharIsLower(c), lower) | flag(Tcl_UniCharIsPrint(c), print) |
                        flag(Tcl_UniCharIsPunct(c), punct) | flag(Tcl_UniCharIsSpace(c), space) |
                        flag(Tcl_UniCharIsUpper(c), upper) | flag(Tcl_UniCharIsWordChar(c), word),
                    Tcl_UniCharToLower(c), Tcl_UniCharToTitle(c), Tcl_UniCharToUpper(c));
}

Properties lookUp(int c) {
    // Unicode gives the sharp s no simple upper-case mapping, and neither do Tcl 8.6 and 9.0. Tcl
    // 9.1 does give it one, so the host is not asked.
    if (constexpr int sharpS = 0xDF; c == sharpS) {
        return describe(c, classesOf(UTF8PROC_CATEGORY_LL), c, c, c);
    }
    const utf8proc_category_t category = utf8proc_category(c);
    // The host is not asked about private-use characters, because older releases of 8.6 count them
    // as control characters, while newer ones and Tcl 9 do not.
    if ((host::isTcl9() || c <= 0xFFFF) && category != UTF8PROC_CATEGORY_CO) {
        if (const Properties known = askHost(c); known.classes != 0) {
            return known;
        }
    }
    return describe(c, classesOf(category), utf8proc_tolower(c), utf8proc_totitle(c),
                    utf8proc_toupper(c));
}

/// Returns the one shared copy of a page with these contents. Most pages are identical to others,
/// being all unassigned or all ideographs. No page is ever freed, because other threads may still
/// be running while the process exits.
const Page* intern(const Page& page) {
    struct Node {
        Page page;
        const Node* next;
    };
    static std::mutex mutex;
    static const Node* known = nullptr;

    const std::lock_guard lock(mutex);
    for (const Node* node = known; node != nullptr; node = node->next) {
        if (std::memcmp(&node->page, &page, sizeof page) == 0) {
            return &node->page;
        }
    }
    known = create<Node>(page, known);
    return &known->page;
}

} // namespace

const Page* fillPage(std::size_t number) {
    Page page;
    std::generate(page.begin(), page.end(),
                  [c = static_cast<int>(number * pageSize)]() mutable { return lookUp(c++); });
    const Page* shared = intern(page);
    pages[number].store(shared, std::memory_order_release);
    return shared;
}

} // namespace tclshim::impl32::detail
