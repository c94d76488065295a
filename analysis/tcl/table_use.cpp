#include "analysis/tcl/table_use.hpp"

#include "analysis/tcl/symbols.hpp"

#include <algorithm>
#include <bit>
#include <bitset>
#include <unordered_set>

namespace tclshim::analysis {
namespace {

using abi::Table;

constexpr std::int32_t headerSize = sizeof(abi::TableHeader);
constexpr std::int32_t hooksOffset = offsetof(abi::TableHeader, hooks);
constexpr std::int32_t tableOffset = offsetof(abi::InterpHeader, stubTable);
/// No table is nearly this long.
constexpr std::int32_t maxOffset = 1 << 14;

/// Something that a node's value may be.
struct Fact {
    enum class What : std::uint8_t { interp, variable, table, hooks, function };
    What what; ///< The first four are pointers: `variable` to one that holds a table.
    Table table = Table::core;
    std::int16_t offset = 0; ///< For a function, its slot.
};
using What = Fact::What;

std::optional<Table> hookOf(Table table, std::int32_t offset) {
    if (table == Table::core && (offset == 8 || offset == 16)) {
        return offset == 8 ? Table::internal : Table::platform;
    }
    return table == Table::oo && offset == 0 ? std::optional(Table::ooInternal) : std::nullopt;
}

template <std::size_t size>
std::optional<Table> lookUp(const std::pair<std::string_view, Table> (&names)[size],
                            std::string_view name) {
    const auto* found = std::ranges::find(names, name, [](const auto& row) { return row.first; });
    return found == std::end(names) ? std::nullopt : std::optional(found->second);
}

constexpr std::pair<std::string_view, Table> tablesOfPackages[] = {
    {"Tcl", Table::core},   {"tcl", Table::core},      {"TclOO", Table::oo},
    {"tcl::oo", Table::oo}, {"tclshim", Table::utf32}, {"tcl::tommath", Table::tommath}};

constexpr std::pair<std::string_view, Table> tablesOfVariables[] = {
    {"tclStubsPtr", Table::core},
    {"tclIntStubsPtr", Table::internal},
    {"tclIntPlatStubsPtr", Table::platform},
    {"tclOOStubsPtr", Table::oo},
    {"tclOOIntStubsPtr", Table::ooInternal},
    {"tclTomMathStubsPtr", Table::tommath}};

class TableFinder {
public:
    TableFinder(const Program& program, const Graph& graph, Abi abi)
        : program_(program), graph_(graph), abi_(abi), budget_(16 * graph.nodes.size() + (1 << 16)),
          holdsTable_(graph.nodes.size()), isTestedForNull_(graph.nodes.size()) {
        for (const NodeId node : graph.nullTests) {
            isTestedForNull_[node] = true;
        }
    }

    TableUse find() {
        startFromSymbols();
        startFromRequests();
        startFromImports();
        while (!pending_.empty()) {
            const auto [node, fact] = pending_.back();
            pending_.pop_back();
            spread(node, fact);
        }
        findLeaks();
        return std::move(use_);
    }

private:
    void learn(NodeId node, Fact fact, std::int64_t further = 0) {
        further += fact.offset;
        if (node < fixedNodeCount) {
            return;
        }
        if (std::abs(further) >= maxOffset) {
            use_.isIncomplete |= fact.what == What::table;
            return;
        }
        fact.offset = static_cast<std::int16_t>(further);
        if (known_.insert(std::uint64_t{node} << 32 | std::bit_cast<std::uint32_t>(fact)).second) {
            pending_.emplace_back(node, fact);
        }
    }

    void learnVariable(Address address, Table table) {
        if (const auto found = graph_.variables.find(address); found != graph_.variables.end()) {
            learn(found->second, {What::table, table});
        } else {
            learnPointersTo(address, table);
        }
    }

    // Where paths meet, a pointer to the variable is no longer a constant, yet still leads there.
    void learnPointersTo(Address address, Table table) {
        if (!spend(graph_.nodes.size() / 4)) {
            return;
        }
        for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
            if (graph_.addressOf({id}) == address && !graph_.users[id].empty()) {
                learn(id, {What::variable, table});
            }
        }
    }

    bool spend(std::size_t work) {
        const bool canAfford = work <= budget_;
        budget_ -= canAfford ? work : budget_;
        use_.isIncomplete |= !canAfford;
        return canAfford;
    }

    void startFromSymbols() {
        for (const Symbol& symbol : program_.symbols) {
            if (isInitFunction(symbol)) {
                learn(graph_.parameterOf(symbol.place.start, 0), {What::interp});
            } else if (const auto table = lookUp(tablesOfVariables, symbol.name)) {
                learnVariable(symbol.place.start, *table);
            }
        }
    }

    /// A stub library starts by asking the interpreter's table for a package that has a table.
    void startFromRequests() {
        constexpr std::int32_t requireOffset = headerSize + 8;
        const auto hasTable = [](std::string_view name) {
            return lookUp(tablesOfPackages, name).has_value();
        };
        for (const Call& call : graph_.calls) {
            if (graph_.kindOf(call.callee) != Node::Kind::load) {
                continue;
            }
            const Value slot = graph_.inputsOf(call.callee.node)[0];
            if (slot.offset == requireOffset &&
                std::ranges::any_of(textsOf(call.arguments[1], program_, graph_), hasTable)) {
                learnIfFromInterp({slot.node});
            }
        }
    }

    void learnIfFromInterp(Value table) {
        for (const Value origin : graph_.originsOf(table)) {
            if (graph_.kindOf(origin) == Node::Kind::load) {
                if (const Value field = graph_.inputsOf(origin.node)[0];
                    field.offset == tableOffset) {
                    learn(origin.node, {What::table});
                }
            }
        }
    }

    void startFromImports() {
        std::unordered_map<const char*, const abi::Declaration*> declarations;
        for (const Symbol& import : program_.imports) {
            if (const std::optional<Function> function = findExport(abi_, import.name)) {
                const auto* declaration = declarationOf(abi_, function->table, function->number);
                if (declaration->name == function->name) { // Tcl 9.1 may have reused the slot.
                    declarations[import.name.data()] = declaration;
                }
            }
        }
        for (const Call& call : graph_.calls) {
            const auto found = declarations.find(importCalledBy(call, program_, graph_).data());
            if (found != declarations.end()) {
                noteCall(call, *found->second);
            }
        }
    }

    void spread(NodeId node, Fact fact) {
        if (!spend(graph_.users[node].size() + 1)) {
            return;
        }
        if (fact.what == What::table) {
            use_.foundTable = true;
            found_.set(abi::indexOf(fact.table));
            holdsTable_[node] = true;
            if (graph_.nodes[node].kind == Node::Kind::variable && fact.offset == 0) {
                learnPointersTo(graph_.nodes[node].detail, fact.table);
            }
        }
        for (const auto [user, offset] : graph_.users[node]) {
            const Node& next = graph_.nodes[user];
            if (next.passesOn()) {
                if (offset == 0 || fact.what == What::table || fact.what == What::hooks) {
                    learn(user, fact, offset);
                }
            } else if (next.kind == Node::Kind::load && next.width == 8) {
                load(user, fact, std::int64_t{fact.offset} + offset);
            } else if (next.kind == Node::Kind::load && fact.what == What::table) {
                for (unsigned word = 0; word < next.width / 8U; ++word) { // It is not followed.
                    load(unknownNode, fact, std::int64_t{fact.offset} + offset + 8L * word);
                }
            } else if (next.kind == Node::Kind::sum && fact.what == What::table) {
                index(user, {node, offset}, fact);
            } else if (next.kind == Node::Kind::call && fact.what == What::function) {
                if (const auto* declaration = declarationOf(abi_, fact.table, fact.offset)) {
                    noteCall(graph_.calls[next.detail], *declaration);
                } else {
                    use_.callsEmptySlot = true;
                }
            }
        }
    }

    void load(NodeId result, Fact source, std::int64_t offset) {
        const Table table = source.table;
        if ((source.what == What::interp && offset == tableOffset) ||
            (source.what == What::variable && offset == 0)) {
            learn(result, {What::table, table});
        } else if (source.what == What::hooks) {
            if (const std::optional<Table> hook =
                    hookOf(table, static_cast<std::int32_t>(offset))) {
                learn(result, {What::table, *hook});
            }
        } else if (source.what == What::table && offset == hooksOffset) {
            learn(result, {What::hooks, table});
        } else if (source.what == What::table && offset >= headerSize && offset < maxOffset &&
                   offset % 8 == 0) {
            const auto slot = static_cast<std::int16_t>((offset - headerSize) / 8);
            use_.functions.push_back(functionAt(abi_, table, slot));
            use_.loads.emplace(result, use_.functions.back());
            if (isTestedForNull_[result]) {
                use_.optionalFunctions.push_back(use_.functions.back());
            }
            learn(result, {What::function, table, slot});
        }
    }

    // clang turns a choice between two functions into a choice between their offsets.
    void index(NodeId sum, Value table, Fact fact) {
        const std::span<const Value> terms = graph_.inputsOf(sum);
        const unsigned shift = graph_.nodes[sum].detail;
        const bool isBase = terms[0] == table;
        std::vector<std::int32_t> numbers;
        if (!collectNumbers(terms[isBase ? 1 : 0], isBase ? shift : 0, 0, numbers)) {
            use_.isIncomplete = true;
        }
        for (const std::int32_t number : numbers) {
            learn(sum, fact, std::int64_t{table.offset} + number);
        }
    }

    /// Adds each value of (value << shift) + extra, and says whether those are all of them.
    bool collectNumbers(Value value, unsigned shift, std::uint32_t extra,
                        std::vector<std::int32_t>& numbers, int depth = 0) {
        constexpr int maxDepth = 3;
        if (depth > maxDepth || shift > 16 || !spend(256)) {
            return false;
        }
        for (const Value origin : graph_.originsOf(value)) {
            const std::uint32_t total =
                (static_cast<std::uint32_t>(origin.offset) << shift) + extra;
            const std::span<const Value> terms = graph_.inputsOf(origin.node);
            if (origin.isNumber()) {
                numbers.push_back(static_cast<std::int32_t>(total));
            } else if (graph_.kindOf(origin) != Node::Kind::sum || !terms[0].isNumber() ||
                       !collectNumbers(terms[1], shift + graph_.nodes[origin.node].detail,
                                       total +
                                           (static_cast<std::uint32_t>(terms[0].offset) << shift),
                                       numbers, depth + 1)) {
                return false;
            }
        }
        return true;
    }

    void noteCall(const Call& call, const abi::Declaration& declaration) {
        use_.calls.push_back({&call, Signature(declaration)});
        if (declaration.has(abi::Attribute::givesPackageTable)) {
            receiveTable(call);
        } else if (declaration.has(abi::Attribute::returnsPublicTable)) {
            learn(call.result, {What::table});
        }
    }

    /// A package hands out its table as its client data.
    void receiveTable(const Call& call) {
        constexpr std::size_t argument = 4;
        const Value destination = call.arguments[argument];
        if (destination.isNumber()) {
            return;
        }
        for (const std::string_view package : textsOf(call.arguments[1], program_, graph_)) {
            use_.usesTk |= package == "Tk" || package == "tk";
            const std::optional<Table> table = lookUp(tablesOfPackages, package);
            if (!table) {
                continue;
            }
            if (const std::optional<Address> address = graph_.addressOf(destination)) {
                learnVariable(*address, *table);
            } else if (const NodeId output = graph_.outputOf(call, argument)) {
                learn(output, {What::table, *table});
            } else {
                awaited_.set(abi::indexOf(*table));
            }
        }
    }

    bool isLoadFrom(Value value, auto isSource) const {
        return graph_.kindOf(value) == Node::Kind::load && isSource(graph_.inputsOf(value.node)[0]);
    }

    void findLeaks() {
        use_.isIncomplete |= (awaited_ & ~found_).any();
        for (const Access& access : graph_.accesses) {
            use_.isIncomplete |= access.isStore && holdsTable_[access.value.node] &&
                                 !graph_.addressOf(access.pointer);
        }
        // A register whose value was lost could have held the address of a table's variable.
        const auto isLost = [](Value pointer) { return pointer == Value{lostNode}; };
        for (const Call& call : graph_.calls) {
            use_.isIncomplete |= use_.foundTable && isLoadFrom(call.callee, [&](Value table) {
                                     return isLoadFrom(table, isLost);
                                 });
        }
    }

    const Program& program_;
    const Graph& graph_;
    Abi abi_;
    std::size_t budget_;
    std::vector<bool> holdsTable_;
    std::vector<bool> isTestedForNull_;
    std::unordered_set<std::uint64_t, std::hash<std::uint64_t>, std::equal_to<>,
                       ScratchAllocator<std::uint64_t>>
        known_;
    std::vector<std::pair<NodeId, Fact>> pending_;
    std::bitset<abi::allTables.size()> found_;
    std::bitset<abi::allTables.size()> awaited_; ///< Received in a place that is not known.
    TableUse use_;
};

} // namespace

TableUse findTableUse(const Program& program, const Graph& graph, Abi abi) {
    return TableFinder(program, graph, abi).find();
}

std::string_view importCalledBy(const Call& call, const Program& program, const Graph& graph) {
    const Address callee =
        call.callee.isNumber() ? call.callee.offset : graph.addressOf(call.callee).value_or(0);
    return program.image.isImport(callee) ? program.importAt(callee) : "";
}

std::vector<std::string_view> textsOf(Value value, const Program& program, const Graph& graph) {
    std::vector<std::string_view> texts;
    for (const Value origin : graph.originsOf(value)) {
        if (const std::optional<Address> address = graph.addressOf(origin)) {
            if (const std::optional<std::string_view> text = program.image.textAt(*address)) {
                texts.push_back(*text);
            }
        }
    }
    return texts;
}

} // namespace tclshim::analysis
