#include "stubs/tables.hpp"

#include "bridge/adapters.hpp"
#include "bridge/thunk.hpp"
#include "stubs/detour.hpp"
#include "stubs/refusal.hpp"
#include "stubs/trace.hpp"

#include <boost/preprocessor/tuple/eat.hpp>

namespace tclshim::stubs {
namespace {

using abi::Function;
using abi::Service;
using abi::Table;

template <Table table>
struct Storage {
    abi::TableHeader header;
    std::array<Function, abi::sizeOf(table)> slots;
};

template <Table table>
Storage<table> storage;

/// What a row contributes besides its Service: a function of tclshim's, or another slot's number.
struct Source {
    Function function = nullptr;
    std::size_t slot = 0;
};

template <Table table, std::size_t number, typename Prototype>
constexpr Source provenSameInTcl9() {
    static_assert(abi::isSamePrototype<Prototype, typename tcl9::Prototype<table, number>::Type>,
                  "Tcl 9 changed this prototype, so its own pointer will not do");
    return {};
}

#define TCLSHIM_FUNCTION(...)                                                                      \
    Source {                                                                                       \
        reinterpret_cast<Function>(__VA_ARGS__)                                                    \
    }
#define TCLSHIM_THUNK(number, joinsText, prototype)                                                \
    TCLSHIM_FUNCTION(&bridge::Thunk<Table::TCLSHIM_TABLE, number, joinsText, prototype>::call)

#define TCLSHIM_SOURCE_host(number, name, prototype)                                               \
    provenSameInTcl9<Table::TCLSHIM_TABLE, number, prototype>()
#define TCLSHIM_SOURCE_thunk(number, name, prototype) TCLSHIM_THUNK(number, false, prototype)
#define TCLSHIM_SOURCE_text(number, name, prototype) TCLSHIM_THUNK(number, true, prototype)
#define TCLSHIM_SOURCE_as(slot) Source{nullptr, slot} BOOST_PP_TUPLE_EAT(3)
#define TCLSHIM_SOURCE_impl32(number, name, prototype) TCLSHIM_FUNCTION(&impl32::name)
#define TCLSHIM_SOURCE_bridge(number, name, prototype) TCLSHIM_FUNCTION(&bridge::name)
#define TCLSHIM_SOURCE_loader(number, name, prototype)                                             \
    Source {}
#if TCLSHIM_COMPAT16
#define TCLSHIM_SOURCE_compat16(number, name, prototype) TCLSHIM_FUNCTION(&compat16::name)
#else
#define TCLSHIM_SOURCE_compat16(number, name, prototype)                                           \
    Source {}
#endif

// A macro can take only one argument list, and moved(N) has used that for N. So it expands to a
// function, whose argument carries the row's prototype.
template <Table table, std::size_t number, typename Prototype>
Source movedThunk(Prototype*) {
    return TCLSHIM_FUNCTION(&bridge::Thunk<table, number, false, Prototype>::call);
}
#define TCLSHIM_SOURCE_moved(to) movedThunk<Table::TCLSHIM_TABLE, to> TCLSHIM_NULL_OF
#define TCLSHIM_NULL_OF(number, name, prototype) (std::add_pointer_t<prototype>{})

// There is one element for each row. A row that has an adapter on 8.6 has the same one on Tcl 9.
Source sources[] = {
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    TCLSHIM_SOURCE_##on9(number, name, result parameters),
#define TCLSHIM_PRIVATE(number, name) Source{},
#define TCLSHIM_RESERVED(number) Source{},
#include "abi/slots/rows.hpp"
};

/// Where each row's calls end up. Null if nothing serves it.
std::array<Function, std::size(sources)> targets;

Service serviceOf(const abi::Slot& slot) {
    return abi::serviceIn(host::state.version, slot);
}

std::size_t rowOf(const abi::Slot& slot) {
    return static_cast<std::size_t>(&slot - abi::allSlots().data());
}

template <Table table>
Function targetOf(const abi::Slot& slot) {
    const Service service = serviceOf(slot);
    if (service == Service::host) {
        return abi::hostSlots<table>[slot.number];
    }
    const Source& source = sources[rowOf(slot)];
    if (service == Service::as) {
        return targetOf<Table::core>(abi::slotsOf(Table::core)[source.slot]);
    }
    return abi::isServed(service) ? source.function : nullptr;
}

template <Table table>
void build(bool traced, const abi::TableHeader* const* hooks = nullptr) {
    storage<table>.header = {table == Table::utf32 ? abi::magicUtf32 : abi::magic8, hooks};
    for (const abi::Slot& slot : abi::slotsOf(table)) {
        const std::size_t row = rowOf(slot);
        targets[row] = targetOf<table>(slot);
        const Function entry =
            traced && targets[row] != nullptr ? tracedEntry(slot, targets[row]) : targets[row];
        storage<table>.slots[slot.number] = entry != nullptr ? entry : detourFor(row);
    }
}

} // namespace

Function tclshimResolveDetour(unsigned row) {
    const abi::Slot& slot = abi::allSlots()[row];
    if (targets[row] == nullptr) {
        refuse(slot);
    }
    traceName(slot);
    return targets[row];
}

void buildTables(std::span<const Adapter> loaderAdapters, bool traced) {
    for (const auto& [table, number, function] : loaderAdapters) {
        sources[rowOf(abi::slotsOf(table)[number])].function = function;
    }

    static constexpr abi::TableHeader publicPlatform{abi::magic8, nullptr}; // No slots on Linux.
    static constexpr const abi::TableHeader* coreHooks[] = {
        &publicPlatform, &storage<Table::internal>.header, &storage<Table::platform>.header};
    static constexpr const abi::TableHeader* ooHooks[] = {&storage<Table::ooInternal>.header};

    build<Table::core>(traced, coreHooks);
    build<Table::utf32>(traced);
    build<Table::internal>(traced);
    build<Table::platform>(traced);
    build<Table::oo>(traced, ooHooks);
    build<Table::ooInternal>(traced);
    build<Table::tommath>(traced);
}

const abi::TableHeader* tableOf(Table table) {
    static constexpr const abi::TableHeader* headers[] = {
        &storage<Table::core>.header,     &storage<Table::utf32>.header,
        &storage<Table::internal>.header, &storage<Table::platform>.header,
        &storage<Table::oo>.header,       &storage<Table::ooInternal>.header,
        &storage<Table::tommath>.header};
    return headers[abi::indexOf(table)];
}

} // namespace tclshim::stubs
