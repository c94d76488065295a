// The Tcl_DString functions, implemented on 8.6's layout of the struct.

#include "bridge/values/dstring.hpp"

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"

#include <functional>

namespace tclshim::bridge {
namespace {

/// Makes room for `extra` more bytes. `source` may point into the string, which may move, so this
/// returns the address that `source` has afterwards.
[[gnu::noinline]] const char* grow(Tcl_DString* string, std::size_t extra, const char* source) {
    const std::string_view before = viewOf(string);
    const bool isInside = std::greater_equal{}(source, before.data()) &&
                          std::less_equal{}(source, before.data() + before.size());
    const std::ptrdiff_t offset = isInside ? source - before.data() : 0;
    host::resize(string, before.size() + extra);
    host::resize(string, before.size());
    return isInside ? string->string + offset : source;
}

const char* reserve(Tcl_DString* string, std::size_t extra, const char* source) {
    const bool fits = extra < static_cast<std::size_t>(string->spaceAvl - string->length);
    return fits ? source : grow(string, extra, source);
}

/// Whether a byte never needs quoting in a list element, and never changes the meaning of a space
/// that follows it.
bool isPlain(char byte) {
    return byte > '$' && byte <= 'z' && byte != ';' && (byte < '[' || byte > ']');
}

std::size_t plainPrefixOf(const char* text) {
    std::size_t length = 0;
    while (isPlain(text[length])) {
        ++length;
    }
    return length;
}

} // namespace

char* append(Tcl_DString* string, std::string_view bytes) {
    const char* source = reserve(string, bytes.size(), bytes.data());
    char* end = string->string + string->length;
    string->length += static_cast<int>(bytes.size());
    std::char_traits<char>::copy(end, source, bytes.size())[bytes.size()] = '\0';
    return string->string;
}

HostDString::HostDString() {
    tcl9::Tcl_DStringInit(&string_);
}

HostDString::HostDString(std::string_view contents) : HostDString() {
    tcl9::Tcl_DStringAppend(&string_, contents.data(), std::ssize(contents));
}

HostDString::~HostDString() {
    tcl9::Tcl_DStringFree(&string_);
}

char* HostDString::replace(Tcl_DString* target) const {
    Tcl_DStringInit(target);
    return appendTo(target);
}

void Tcl_DStringInit(Tcl_DString* string) {
    string->string = string->staticSpace;
    string->length = 0;
    string->spaceAvl = sizeof string->staticSpace;
    string->staticSpace[0] = '\0';
}

void Tcl_DStringFree(Tcl_DString* string) {
    if (string->string != string->staticSpace) {
        host::release(string->string);
    }
    Tcl_DStringInit(string);
}

char* Tcl_DStringAppend(Tcl_DString* string, const char* bytes, int length) {
    return append(string, counted(bytes, length));
}

void Tcl_DStringSetLength(Tcl_DString* string, int length) {
    host::resize(string, length < 0 ? 0 : length);
}

char* Tcl_DStringAppendElement(Tcl_DString* string, const char* element) {
    element = orEmpty(element);
    const std::size_t plainLength = plainPrefixOf(element);
    if (plainLength > 0 && element[plainLength] == '\0' && string->length > 0 &&
        isPlain(string->string[string->length - 1])) {
        element = reserve(string, 1 + plainLength, element);
        string->string[string->length++] = ' ';
        return append(string, {element, plainLength});
    }

    // Quoting at most doubles an element's length. Only a long element is worth measuring exactly.
    constexpr std::size_t longElement = 4096;
    constexpr std::size_t spaceAndBraces = 4;
    const std::size_t length = std::strlen(element);
    int flags = 0;
    const std::size_t quoted =
        length < longElement ? 2 * length
                             : static_cast<std::size_t>(tcl9::Tcl_ScanElement(element, &flags));
    element = reserve(string, quoted + spaceAndBraces, element);

    // With that much room reserved, Tcl 9 will not reallocate, so it can be given a Tcl_DString
    // that points at the extension's own buffer.
    tcl9::Tcl_DString borrowed;
    borrowed.string = string->string;
    borrowed.length = string->length;
    borrowed.spaceAvl = string->spaceAvl;
    tcl9::Tcl_DStringAppendElement(&borrowed, element);
    string->length = static_cast<int>(borrowed.length);
    return string->string;
}

void Tcl_DStringStartSublist(Tcl_DString* string) {
    const bool needsSpace = tcl9::TclNeedSpace(string->string, string->string + string->length);
    append(string, needsSpace ? " {" : "{");
}

void Tcl_DStringEndSublist(Tcl_DString* string) {
    append(string, "}");
}

Tcl_Obj* Tcl_DStringToObj(Tcl_DString* string) {
    Tcl_Obj* value = nullptr;
    if (string->string == string->staticSpace || mayHoldSurrogates(viewOf(string))) {
        value = Tcl_NewStringObj(string->string, string->length);
        Tcl_DStringFree(string);
    } else {
        value = host::Tcl_NewObj();
        host::setBytes(value, string->string, string->length);
        value->bytes[string->length] = '\0';
        Tcl_DStringInit(string);
    }
    return value;
}

} // namespace tclshim::bridge
