#include "loader/obj_types/guards.hpp"

#include "bridge/obj_types/loans.hpp"
#include "bridge/obj_types/shadow_types.hpp"
#include "host/host.hpp"
#include "loader/prepare.hpp"
#include "stubs/tables.hpp"

#include <algorithm>
#include <optional>

namespace tclshim::loader {
namespace {

namespace shadows = bridge::shadow_types;

using abi::Attribute;

/// What a function does with the Tcl_Objs that it is given. abi/attributes.hpp describes each.
enum class Conduct : std::uint8_t { uses, reads, converts, runsScripts, waits, countsReferences };

constexpr Conduct conductOf(abi::Attributes attributes) {
    constexpr std::pair<Attribute, Conduct> conducts[] = {
        {Attribute::countsReferences, Conduct::countsReferences},
        {Attribute::keepsType, Conduct::reads},
        {Attribute::convertsType, Conduct::converts},
        {Attribute::evaluates, Conduct::runsScripts},
        {Attribute::waits, Conduct::waits}};
    for (const auto& [attribute, conduct] : conducts) {
        if (attributes.has(attribute)) {
            return conduct;
        }
    }
    return Conduct::uses;
}

template <typename Type>
constexpr bool leadsToScripts =
    std::is_same_v<Type, Tcl_Interp*> || std::is_same_v<Type, Tcl_Interp**> ||
    std::is_same_v<Type, Tcl_Channel>;

template <typename Prototype>
constexpr bool takesInterpOrChannel = false;
template <typename Result, typename... Parameters>
constexpr bool takesInterpOrChannel<Result(Parameters...)> = (leadsToScripts<Parameters> || ...);

/// Whether a function may run a script, also by way of a trace, a channel or a file system.
template <typename Prototype>
constexpr bool mayRunScripts(abi::Attributes attributes) {
    return attributes.has(Attribute::mayRunScripts) ||
           (takesInterpOrChannel<Prototype> && !attributes.has(Attribute::runsNoScripts));
}

/// Calls `visit` with each value among a call's arguments. An array of them follows its length.
template <typename... Arguments>
void forEachValue(auto visit, Arguments... arguments) {
    [[maybe_unused]] int count = 0;
    [[maybe_unused]] const auto take = [&]<typename Type>(Type argument) {
        if constexpr (std::is_same_v<Type, int>) {
            count = argument;
        } else if constexpr (std::is_same_v<Type, Tcl_Obj* const*>) {
            std::for_each_n(argument, argument != nullptr ? std::max(count, 0) : 0, visit);
        } else if constexpr (std::is_same_v<Type, Tcl_Obj*>) {
            if (argument != nullptr) {
                visit(argument);
            }
        }
    };
    (take(arguments), ...);
}

/// Lends what a call gives through its arguments, which it must see in order.
class Outputs {
public:
    Outputs() = default;
    Outputs(const Outputs&) = delete;
    Outputs& operator=(const Outputs&) = delete;
    ~Outputs() {
        for (const auto& [result, previous] : std::span(results_.data(), resultCount_)) {
            if (*result == &unwritten_) {
                *result = previous;
            } else {
                shadows::lend(*result);
            }
        }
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
    int* countResult_ = nullptr;
    /// Where the function may put a value, and what was there. A mark shows whether it did.
    std::array<std::pair<Tcl_Obj**, Tcl_Obj*>, 2> results_{};
    std::size_t resultCount_ = 0;
    static inline Tcl_Obj unwritten_{};
};

/// Conceals a call's arguments for as long as it lasts.
class Inputs {
public:
    template <typename... Arguments>
    explicit Inputs(Conduct conduct, Arguments... arguments) {
        if (conduct == Conduct::converts) { // Tcl compares the type with the real one.
            forEachValue(shadows::lend, arguments...);
        } else if (conduct == Conduct::uses || conduct == Conduct::reads) {
            forEachValue([&](Tcl_Obj* value) { take(value, conduct); }, arguments...);
        } else {
            forEachValue(shadows::lend, arguments...);
            recall_.emplace();
            forEachValue(shadows::conceal, arguments...);
        }
        if (conduct == Conduct::waits) {
            shadows::endLoansEarly();
        }
    }
    Inputs(const Inputs&) = delete;
    Inputs& operator=(const Inputs&) = delete;
    ~Inputs() {
        std::ranges::for_each(taken_, shadows::lend); // One that is gone has lost its shadow.
        if (private_ != nullptr) {
            shadows::reveal(private_);
        }
    }

private:
    void take(Tcl_Obj* value, Conduct conduct) {
        const Tcl_ObjType* const before = value->typePtr;
        shadows::conceal(value);
        if (conduct == Conduct::reads && value->typePtr != before) {
            private_ = value; // It is on loan already, or Tcl has never held it.
        } else {
            taken_.push_back(value);
        }
    }

    std::optional<shadows::Recall> recall_;
    bridge::Vector<Tcl_Obj*> taken_;
    Tcl_Obj* private_ = nullptr;
};

template <typename Type>
constexpr bool isValue = std::is_same_v<Type, Tcl_Obj*> || std::is_same_v<Type, Tcl_Obj**> ||
                         std::is_same_v<Type, Tcl_Obj* const*> || std::is_same_v<Type, Tcl_Obj***>;

/// A variadic function has no guard: those take values only to append text to them.
template <std::size_t number, Conduct conduct, bool watches, typename Prototype>
struct Guard {
    static void install() {}
};

template <Conduct conduct, bool watches, typename... Types>
concept NeedsGuard = conduct != Conduct::countsReferences && (watches || (isValue<Types> || ...));

template <std::size_t number, Conduct conduct, bool watches, typename Result, typename... Arguments>
requires NeedsGuard<conduct, watches, Result, Arguments...>
struct Guard<number, conduct, watches, Result(Arguments...)> {
    using Pointer = Result (*)(Arguments...);
    static inline std::atomic<Pointer> next;

    static Result call(Arguments... arguments) {
        const bool lends =
            conduct == Conduct::converts || shadows::isCovered(__builtin_return_address(0));
        if (watches && (!lends || conduct < Conduct::runsScripts)) {
            shadows::watchForScripts();
        }
        if (!lends) {
            // Another extension, or a last call that returns straight to Tcl. Nothing is lent.
            forEachValue(shadows::conceal, arguments...);
            return next.load()(arguments...);
        }
        const Inputs inputs(conduct, arguments...);
        [[maybe_unused]] Outputs outputs;
        (outputs.before(arguments), ...);
        if constexpr (std::is_void_v<Result>) {
            next.load()(arguments...);
            (outputs.after(arguments), ...);
        } else {
            const Result result = next.load()(arguments...);
            if constexpr (std::is_same_v<Result, Tcl_Obj*>) {
                shadows::lend(result);
            } else if constexpr (std::is_same_v<Result, int>) {
                if (result == TCL_OK) {
                    (outputs.after(arguments), ...);
                }
            }
            return result;
        }
    }

    static void install() {
        next = reinterpret_cast<Pointer>(stubs::tableOf(abi::Table::core)->slots()[number]);
        stubs::replacePublicSlot(number, reinterpret_cast<abi::Function>(call));
    }
};

constexpr void (*guardInstallers[])() = {
#define TCLSHIM_RESERVED(number)
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    Guard<number, conductOf(TCLSHIM_ATTRIBUTES(__VA_ARGS__)),                                      \
          mayRunScripts<result parameters>(TCLSHIM_ATTRIBUTES(__VA_ARGS__)),                       \
          result parameters>::install,
#define TCLSHIM_WITHOUT_87
#include "abi/slots/public.def"
#undef TCLSHIM_WITHOUT_87
#undef TCLSHIM_SLOT
#undef TCLSHIM_RESERVED
};

} // namespace

void guardTypesOf(const analysis::Analysis& analysis, const MappedImage& image) {
    if (!*shadows::inUse) {
        if (!shadows::hostPoolsValues()) {
            throw Refusal("it has value types that cannot be moved, and this Tcl is built without "
                          "the pools of values that shadowing them relies on");
        }
        for (const auto install : guardInstallers) {
            install();
        }
    }
    if (std::ranges::any_of(analysis.functions, [](const analysis::Function& function) {
            return function.table != abi::Table::core && function.table != abi::Table::tommath;
        })) {
        *shadows::hasUnguardedCalls = true;
    }
    const auto [start, end] = image.extent();
    shadows::cover(start, end);
}

} // namespace tclshim::loader
