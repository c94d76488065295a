// Joining and splitting paths. To 8.6, a part that starts with ~ is absolute, and a file whose name
// starts with ~ is written "./~name" when it stands alone. Tcl 9 has neither rule.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/io/files.hpp"
#include "bridge/text.hpp"
#include "bridge/values/dstring.hpp"
#include "bridge/values/strings.hpp"
#include "host/lists.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

bool joinsDifferently(Tcl_Obj* part) {
    const std::string_view text = host::text(part);
    return text.starts_with('~') || text.starts_with("./~") || text.starts_with("//");
}

/// Returns a new Tcl_Obj that has the parts joined by 8.6's rules.
Tcl_Obj* joinAsIn86(std::span<Tcl_Obj* const> parts) {
    Vector<Tcl_Obj*> kept;
    for (Tcl_Obj* part : parts) {
        std::string_view text = withSingleRoot(host::text(part));
        if (text.starts_with('~')) {
            std::ranges::for_each(kept, host::discard);
            kept.clear();
        } else if (text.starts_with("./~") && !kept.empty()) {
            text.remove_prefix(2);
        }
        if (!text.empty()) {
            host::retain(kept.emplace_back(host::newString(text)));
        }
    }
    const host::Ref joined(tcl9::Tcl_FSJoinToPath(nullptr, std::ssize(kept), kept.data()));
    std::ranges::for_each(kept, host::discard);
    return host::newString(host::text(joined));
}

} // namespace

Tcl_Obj* Tcl_FSJoinToPath(Tcl_Obj* base, int objc, Tcl_Obj* const* objv) {
    const std::span rest(objv, std::max(objc, 0));
    if (std::ranges::none_of(rest, joinsDifferently) &&
        (base == nullptr || !joinsDifferently(base))) {
        return tcl9::Tcl_FSJoinToPath(base, objc, objv);
    }
    Vector<Tcl_Obj*> parts(rest.begin(), rest.end());
    if (base != nullptr) {
        parts.insert(parts.begin(), base);
    }
    return joinAsIn86(parts);
}

Tcl_Obj* Tcl_FSJoinPath(Tcl_Obj* list, int count) {
    std::span<Tcl_Obj* const> parts = host::elementsOf(list);
    if (count >= 0 && count < std::ssize(parts)) {
        parts = parts.first(count);
    }
    return std::ranges::any_of(parts, joinsDifferently) ? joinAsIn86(parts)
                                                        : tcl9::Tcl_FSJoinPath(list, count);
}

char* Tcl_JoinPath(int argc, const char* const* argv, Tcl_DString* buffer) {
    const Words words(argc, argv);
    return append(buffer, host::text(host::Ref(joinAsIn86(words.values()))));
}

Tcl_Obj* Tcl_FSSplitPath(Tcl_Obj* path, int* count) {
    const std::string_view text = host::text(path);
    host::Ref shortened;
    if (const std::string_view single = withSingleRoot(text); single.size() != text.size()) {
        path = shortened = host::Ref(host::newString(single));
    }
    tcl9::Tcl_Size size = 0;
    Tcl_Obj* parts = tcl9::Tcl_FSSplitPath(path, &size);
    for (tcl9::Tcl_Size i = 1; i < size; ++i) {
        if (const std::string_view name = host::text(host::elementsOf(parts)[i]);
            name.starts_with('~')) {
            Tcl_Obj* marked = host::newString("./");
            host::append(marked, name);
            tcl9::Tcl_ListObjReplace(nullptr, parts, i, 1, 1, &marked);
        }
    }
    if (count != nullptr) {
        *count = host::narrow(size, __func__);
    }
    return parts;
}

void Tcl_SplitPath(const char* path, int* argc, const char*** argv) {
    // Tcl_SplitList makes the one block that the caller is to free.
    const host::Ref parts(Tcl_FSSplitPath(host::Ref(Tcl_NewStringObj(path, -1)), nullptr));
    Tcl_SplitList(nullptr, host::text(parts).data(), argc, argv);
}

} // namespace tclshim::bridge
