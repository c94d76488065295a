// Calls the string functions of one width by name, through tclshim's stubs tables or a real Tcl's.
#pragma once

#include "abi/types9.hpp"
#include "tests/support/tcls.hpp"

namespace tclshim::test {

/// Each function's name without its "Tcl_".
enum class Fn : std::uint8_t {
#define STRING_SLOT(name, ...) name,
#include "tests/support/string_slots.def"
#undef STRING_SLOT
};

enum class Width : std::uint8_t { utf16 = 2, utf32 = 4 };

/// The widths that this build serves.
inline constexpr Width widths[] = {
#if TCLSHIM_COMPAT16
    Width::utf16,
#endif
    Width::utf32};

/// Whether the function classifies one character or maps its case. Each of those has one slot for
/// both widths.
bool isAboutOneCharacter(Fn function);

/// All of tclshim's string functions of that width, except those for which isAboutOneCharacter is
/// true.
std::vector<Fn> textFunctions(Width width);

std::string nameOf(Fn function);

/// The function and width of a slot of tclshim's public table.
std::pair<Fn, Width> publicSlot(int number);

class StringSlots {
public:
    static StringSlots ofShim(Width width) { return {width, true}; }
    /// The functions of a real Tcl: Tcl 8.6's for UTF-16, and Tcl 9's for UTF-32.
    static StringSlots ofRealTcl(Width width) { return {width, false}; }

    Width width() const { return width_; }
    std::size_t unitSize() const { return static_cast<std::size_t>(width_); }
    bool isShim() const { return isShim_; }
    /// The Tcl whose Tcl_Objs these functions take.
    const Tcl& tcl() const;

    /// The function's address, or null if this set of functions lacks it.
    abi::Function operator[](Fn function) const;

    template <typename Result = int, typename... Arguments>
    Result call(Fn function, Arguments... arguments) const {
        return callSlot<Result>((*this)[function], arguments...);
    }

private:
    StringSlots(Width width, bool isShim) : width_(width), isShim_(isShim) {}

    Width width_;
    bool isShim_;
};

/// A Tcl_DString in the layout, 8.6's or Tcl 9's, that the given StringSlots expect.
class DynamicString {
public:
    explicit DynamicString(const StringSlots& slots);
    DynamicString(const DynamicString&) = delete;
    DynamicString& operator=(const DynamicString&) = delete;
    ~DynamicString();

    void* get() { return &old_; }
    std::string_view bytes() const { return {old_.string, static_cast<std::size_t>(old_.length)}; }
    void clear() { old_.length = 0; }
    /// Whether nothing was written just beyond the caller's struct.
    bool hasItsCanary() const { return canary_ == intact; }

private:
    static constexpr std::uint64_t intact = 0xC0FFEE0DDBA11;

    const Tcl& owner_;
    const char* staticSpace_;
    /// The Tcl_DString is placed in here so that it ends at the canary, whichever layout it has.
    /// Both layouts begin with the string and its length, so `old_` can read those from either.
    alignas(8) char storage_[sizeof(tcl9::Tcl_DString)];
    std::uint64_t canary_ = intact;
    Tcl_DString& old_;
};

} // namespace tclshim::test
