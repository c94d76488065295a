#include "stubs/loader/type_guards.hpp"

#include "abi/host.hpp"
#include "bridge/shadow_types.hpp"
#include "stubs/tables.hpp"

#include <algorithm>
#include <optional>

namespace tclshim::stubs {
namespace {

namespace shadows = bridge::shadow_types;

/// These read no more of a type than 8.6 did, and a type's own procedures call them half-way.
constexpr std::string_view unguarded[] = {
    "TclFreeObj",       "Tcl_ConvertToType",      "Tcl_DbDecrRefCount", "Tcl_DbIncrRefCount",
    "Tcl_DbIsShared",   "Tcl_DuplicateObj",       "Tcl_GetString",      "Tcl_GetStringFromObj",
    "Tcl_GetObjResult", "Tcl_InvalidateStringRep"};

constexpr bool evaluates(std::string_view name) {
    return std::ranges::any_of(
        std::array{"Eval", "Expr", "Subst", "DoOneEvent"},
        [name](const char* part) { return name.find(part) != std::string_view::npos; });
}

/// Visits a call's arguments in order. An array of values follows its length.
class Crossing {
public:
    Crossing() = default;
    Crossing(const Crossing&) = delete;
    Crossing& operator=(const Crossing&) = delete;
    ~Crossing() {
        for (const auto& [result, previous] : std::span(results_.data(), resultCount_)) {
            if (*result == &unwritten_) {
                *result = previous;
            } else {
                shadows::lend(*result);
            }
        }
    }

    static void before(Tcl_Obj* value) { shadows::conceal(value); }
    void before(int count) { count_ = count; }
    void before(Tcl_Obj* const* values) const {
        std::for_each_n(values, values != nullptr ? std::max(count_, 0) : 0, shadows::conceal);
    }
    void before(Tcl_Obj** result) {
        if (result != nullptr) {
            results_[resultCount_++] = {result, std::exchange(*result, &unwritten_)};
        }
    }
    static void before(auto) {}

    void after(int* count) { countResult_ = count; }
    void after(Tcl_Obj*** values) {
        if (values != nullptr && countResult_ != nullptr) {
            std::for_each_n(*values, *countResult_, shadows::lend);
        }
    }
    static void after(auto) {}

private:
    int count_ = 0;
    int* countResult_ = nullptr;
    /// Where the function may put a value, and what was there. A mark shows whether it did.
    std::array<std::pair<Tcl_Obj**, Tcl_Obj*>, 2> results_{};
    std::size_t resultCount_ = 0;
    static inline Tcl_Obj unwritten_{};
};

template <typename Type>
constexpr bool isValue = std::is_same_v<Type, Tcl_Obj*> || std::is_same_v<Type, Tcl_Obj**> ||
                         std::is_same_v<Type, Tcl_Obj* const*> || std::is_same_v<Type, Tcl_Obj***>;

/// A variadic function has no guard: those take values only to append text to them.
template <std::size_t number, bool runsScripts, typename Prototype>
struct Guard {
    static void install() {}
};

template <std::size_t number, bool runsScripts, typename Result, typename... Arguments>
requires(runsScripts || isValue<Result> ||
         (isValue<Arguments> || ...)) struct Guard<number, runsScripts, Result(Arguments...)> {
    using Pointer = Result (*)(Arguments...);
    static inline std::atomic<Pointer> next;

    static Result call(Arguments... arguments) {
        std::optional<shadows::Recall> recall;
        if constexpr (runsScripts) {
            recall.emplace();
        }
        [[maybe_unused]] Crossing crossing;
        (crossing.before(arguments), ...);
        if constexpr (std::is_void_v<Result>) {
            next.load()(arguments...);
            (crossing.after(arguments), ...);
        } else {
            const Result result = next.load()(arguments...);
            if constexpr (std::is_same_v<Result, Tcl_Obj*>) {
                shadows::lend(result);
            } else if constexpr (std::is_same_v<Result, int>) {
                if (result == TCL_OK) {
                    (crossing.after(arguments), ...);
                }
            }
            return result;
        }
    }

    static void install() {
        next = reinterpret_cast<Pointer>(tableOf(abi::Table::core)->slots()[number]);
        replacePublicSlot(number, reinterpret_cast<abi::Function>(call));
    }
};

struct Row {
    std::string_view name;
    void (*install)();
};

constexpr Row rows[] = {
#define TCLSHIM_RESERVED(number)
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters)                             \
    {#name, Guard<number, evaluates(#name), result parameters>::install},
#define TCLSHIM_WITHOUT_87
#include "abi/slots/public.def"
#undef TCLSHIM_WITHOUT_87
#undef TCLSHIM_SLOT
#undef TCLSHIM_RESERVED
};

} // namespace

void guardTypesOf(const Image& image) {
    if (!shadows::inUse) {
        for (const Row& row : rows) {
            if (std::ranges::count(unguarded, row.name) == 0) {
                row.install();
            }
        }
    }
    const auto [start, end] = image.extent();
    shadows::cover(start, end);
}

} // namespace tclshim::stubs
