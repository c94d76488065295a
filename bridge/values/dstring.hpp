// Dynamic strings. The extension's are 8 bytes shorter than Tcl 9's, so the host never sees one.
#pragma once

#include "abi/types9.hpp"

#include <string_view>

namespace tclshim::bridge {

inline std::string_view viewOf(const Tcl_DString* string) {
    return {string->string, static_cast<std::size_t>(string->length)};
}

/// Appends to an extension's string, and gives its contents. `bytes` may be a part of it.
char* append(Tcl_DString* string, std::string_view bytes);

/// A Tcl 9 dynamic string, to receive what the host would have put in the extension's.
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

    /// Initialises `target` with these contents, and gives its bytes.
    char* replace(Tcl_DString* target) const;
    char* appendTo(Tcl_DString* target) const { return append(target, view()); }

private:
    tcl9::Tcl_DString string_;
};

/// Lets `edit` change an extension's string, by way of a copy that the host can take.
template <typename Edit>
auto editInHost(Tcl_DString* string, Edit edit) {
    HostDString copy(viewOf(string));
    const auto result = edit(copy);
    string->length = 0;
    copy.appendTo(string);
    return result;
}

} // namespace tclshim::bridge
