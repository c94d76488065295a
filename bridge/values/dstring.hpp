// Dynamic strings. 8.6's Tcl_DString is 8 bytes shorter than Tcl 9's, so the bridge never passes an
// extension's to Tcl 9.
#pragma once

#include "abi/types9.hpp"

#include <string_view>

namespace tclshim::bridge {

inline std::string_view viewOf(const Tcl_DString* string) {
    return {string->string, static_cast<std::size_t>(string->length)};
}

/// Appends to an extension's Tcl_DString, and returns its contents. `bytes` may point into it.
char* append(Tcl_DString* string, std::string_view bytes);

/// A Tcl_DString in Tcl 9's layout. It receives what a host function would have put in the
/// extension's Tcl_DString, and is then copied there.
class HostDString {
public:
    HostDString();
    explicit HostDString(std::string_view contents);
    HostDString(const HostDString&) = delete;
    HostDString& operator=(const HostDString&) = delete;
    ~HostDString();

    operator tcl9::Tcl_DString*() { return &string_; }
    std::string_view view() const {
        return {string_.string, static_cast<std::size_t>(string_.length)};
    }

    /// Initialises `target` with a copy of this string, and returns the contents of `target`.
    char* replace(Tcl_DString* target) const;
    char* appendTo(Tcl_DString* target) const { return append(target, view()); }

private:
    tcl9::Tcl_DString string_;
};

/// Lets `edit` change an extension's Tcl_DString with Tcl 9's functions. `edit` gets a copy in
/// Tcl 9's layout, which is copied back afterwards.
template <typename Edit>
auto editInHost(Tcl_DString* string, Edit edit) {
    HostDString copy(viewOf(string));
    const auto result = edit(copy);
    string->length = 0;
    copy.appendTo(string);
    return result;
}

} // namespace tclshim::bridge
