#include "analysis/obj_types/find_types.hpp"

#include "analysis/obj_types/proof.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

/// What the code does with an address that suggests that it is a Tcl_ObjType's.
enum class Use : std::uint8_t {
    given,    ///< It stores it in a typePtr, or hands it to Tcl as a Tcl_ObjType.
    compared, ///< It compares it with a typePtr.
    guessed,  ///< It stores it at the offset of typePtr, in what may be a Tcl_Obj.
};

class TypeFinder {
public:
    TypeFinder(const Program& program, const Graph& graph, std::span<const TclCall> calls,
               std::span<const NodeId> givenObjects)
        : program_(program), graph_(graph), calls_(calls),
          objects_(findObjects(graph, calls, givenObjects)), footprints_(findFootprints(graph)),
          shapes_(program, graph, objects_, footprints_), handovers_(findHandovers(graph, calls)),
          visited_(graph.nodes.size()) {}

    void find(const SymbolSet& shared, Analysis& analysis) {
        for (const Symbol& symbol : program_.symbols) {
            if (shared.contains(symbol.name)) {
                noteAddress(symbol.place.start, Use::compared);
            }
        }
        findByProcedures();
        findByCalls(Use::given);
        findByAccesses(Use::given);
        findByCalls(Use::compared);
        findByComparisons();
        findByAccesses(Use::guessed);
        analysis.hasUnlistedTypes |= hasUnlisted_;
        listObjectArguments(analysis);
        const Objects objects(program_, graph_, calls_, footprints_, objects_);
        const std::vector<TypePtrAccess> typePtrs = objects.findTypePtrAccesses();
        if (!types_.empty() || !typePtrs.empty()) {
            proveOrGuardTypes(
                {program_, graph_, calls_, footprints_, shapes_, objects, typePtrs, suspects_},
                types_, analysis);
        }
    }

private:
    void listObjectArguments(Analysis& analysis) const {
        for (const Call& call : graph_.calls) {
            for (std::size_t i = 0; i < argumentCount; ++i) {
                const Value argument = call.arguments[i];
                const std::string_view import = objects_[argument.node] && argument.offset == 0
                                                    ? importCalledBy(call, program_, graph_)
                                                    : "";
                if (!import.empty()) {
                    analysis.objectArguments.emplace(import, i);
                }
            }
        }
    }

    void accept(Address address) {
        if (!types_.insert(address).second || program_.image.isImport(address)) {
            return;
        }
        for (const NodeId value : shapes_.valuesGivenTo(address)) {
            objects_[value] = value != unknownNode;
        }
    }

    // This finds the types whose addresses travel through the heap, where they cannot be followed.
    void findByProcedures() {
        std::vector<Address> found;
        const auto mayReadTypePtr = [this](NodeId value) {
            return footprints_[value].fitsAnObject() && footprints_[value].loadsFrom(object::type);
        };
        const auto consider = [&](Address address) {
            const Likeness likeness = shapes_.likenessAt(address);
            if (likeness == Likeness::convincing) {
                found.push_back(address);
            } else if (likeness >= Likeness::shaped &&
                       std::ranges::any_of(shapes_.valuesGivenTo(address), mayReadTypePtr)) {
                suspects_.push_back(address);
            }
        };
        for (const Pointer pointer : program_.pointers) {
            if (pointer.kind == Pointer::Kind::data) {
                consider(pointer.site);
            }
        }
        for (const auto& [address, node] : graph_.variables) {
            consider(address);
        }
        for (const Address address : found) {
            accept(address);
        }
    }

    // Tcl_ConvertToType stores no type. It calls the setFromAnyProc, and that does.
    void findByCalls(Use use) {
        for (const auto& [call, signature] : calls_) { // A type that Tcl returns is not new.
            visited_[call->result] = signature.result.is(abi::Base::objType, 1);
        }
        for (const auto& [call, signature] : calls_) {
            const Use itsUse =
                signature.attributes.has(abi::Attribute::convertsType) ? Use::compared : Use::given;
            for (std::size_t i = 0; i < argumentCount && use == itsUse; ++i) {
                if (signature.parameters[i].is(abi::Base::objType, 1)) {
                    trace(call->arguments[i], use);
                }
            }
        }
    }

    bool mayBeObject(NodeId node) const {
        if (!footprints_[node].fitsAnObject()) {
            return false;
        }
        return std::ranges::any_of(graph_.originsOf({node}), [this](Value origin) {
            const Node::Kind kind = graph_.kindOf(origin);
            return origin.offset == 0 && (origin.node == unknownNode || kind == Node::Kind::load ||
                                          kind == Node::Kind::output);
        });
    }

    void findByAccesses(Use use) {
        for (const Access& access : graph_.accesses) {
            const auto [pointer, value, width, isStore] =
                std::tie(access.pointer, access.value, access.width, access.isStore);
            if (isStore && width == 8 && pointer.offset == object::type && !value.isNumber() &&
                (use == Use::given ? objects_[pointer.node] : mayBeObject(pointer.node))) {
                trace(value, use);
            }
        }
    }

    bool isTypeOfObject(Value value) const {
        if (graph_.kindOf(value) != Node::Kind::load) {
            return false;
        }
        const Value field = graph_.inputsOf(value.node)[0];
        return field.offset == object::type && objects_[field.node];
    }

    void findByComparisons() {
        for (const auto& [left, right] : graph_.comparisons) {
            if (isTypeOfObject(left) != isTypeOfObject(right)) {
                trace(isTypeOfObject(left) ? right : left, Use::compared);
            }
        }
    }

    /// Follows a value back to its origins. Each node is followed only once, so `find` traces
    /// the surer kinds of Use first.
    void trace(Value start, Use use) {
        std::vector<Value> pending{start};
        while (!pending.empty()) {
            const Value value = pending.back();
            pending.pop_back();
            if (!graph_.nodes[value.node].passesOn()) {
                noteOrigin(value, use);
                continue;
            }
            const auto [earlier, isNew] = offsets_.try_emplace(value.node, value.offset);
            if (!isNew) {
                // A loop steps through an array of types, or of structs that hold them.
                if (earlier->second != value.offset && use == Use::given) {
                    noteArray({value.node, earlier->second}, use);
                }
                continue;
            }
            const std::size_t before = pending.size();
            for (const Value input : graph_.inputsOf(value.node)) {
                if (input.node != unknownNode || graph_.kindOf(value) != Node::Kind::parameter) {
                    pending.push_back(input + value.offset);
                }
            }
            const auto [first, last] = handovers_.sources.equal_range(value.node);
            std::for_each(first, last, [&](const auto& entry) {
                pending.push_back(entry.second + value.offset);
            });
            hasUnlisted_ |= use == Use::given && pending.size() == before;
        }
    }

    void noteOrigin(Value origin, Use use) {
        const Node& node = graph_.nodes[origin.node];
        if (const std::optional<Address> address = graph_.addressOf(origin)) {
            noteAddress(*address, use);
        } else if (origin.isNumber() || visited_[origin.node]) {
            return;
        } else if (node.kind == Node::Kind::sum) {
            noteArray(origin, use);
        } else if (node.kind == Node::Kind::load) {
            noteLoad(graph_.inputsOf(origin.node)[0], use);
        } else {
            hasUnlisted_ |= use == Use::given;
        }
        visited_[origin.node] = origin.node >= fixedNodeCount;
    }

    bool noteAddress(Address address, Use use) {
        if (program_.image.isImport(address)) {
            if (use != Use::guessed) {
                accept(address);
            }
            return true;
        }
        const Likeness likeness = shapes_.likenessAt(address);
        if (likeness >= (use == Use::guessed ? Likeness::plausible : Likeness::blank)) {
            accept(address);
            return true;
        }
        hasUnlisted_ |= use == Use::given;
        return false;
    }

    /// The addresses of static data that a pointer starts from, if it is indexed or stepped along.
    std::vector<Address> basesOf(Value pointer) const {
        std::vector<Address> bases;
        for (const Value origin : graph_.originsOf(pointer)) {
            if (const std::optional<Address> address = graph_.addressOf(origin)) {
                bases.push_back(*address);
            } else if (graph_.kindOf(origin) == Node::Kind::sum) {
                for (const Value term : graph_.inputsOf(origin.node)) {
                    for (const Value base : graph_.originsOf(term + origin.offset)) {
                        if (const std::optional<Address> start = graph_.addressOf(base)) {
                            bases.push_back(*start);
                        }
                    }
                }
            }
        }
        return bases;
    }

    // The length of an array is not recorded, so its later elements may be missed.
    void noteArray(Value element, Use use) {
        hasUnlisted_ |= use == Use::given;
        for (Address address : basesOf(element)) {
            for (bool goesOn = noteAddress(address, use); goesOn && spend();) {
                address += typeSize;
                goesOn =
                    shapes_.likenessAt(address) >= Likeness::plausible && noteAddress(address, use);
            }
        }
    }

    /// Handles a type's address that is loaded from memory: from a typePtr, or from a static table.
    void noteLoad(Value pointer, Use use) {
        const std::vector<Address> tables = basesOf(pointer);
        hasUnlisted_ |= use == Use::given && tables.empty() && pointer.offset != object::type;
        const bool isExact = std::ranges::all_of(graph_.originsOf(pointer), [this](Value origin) {
            return graph_.addressOf(origin).has_value();
        });
        for (const Address table : tables) {
            const Pointer* entry = program_.pointerAt(table);
            if (entry != nullptr && isExact) {
                noteAddress(entry->target, use);
            } else if (entry != nullptr) {
                noteTable(entry);
            } else {
                hasUnlisted_ |= use == Use::given;
            }
        }
    }

    /// Accepts the types that a table points to. The table is taken to end where they stop coming.
    void noteTable(const Pointer* entry) {
        constexpr Address maxRowSize = 128;
        const Pointer* end = program_.pointers.data() + program_.pointers.size();
        for (Address last = entry->site;
             entry != end && entry->site - last <= maxRowSize && spend(); ++entry) {
            if (shapes_.likenessAt(entry->target) >= Likeness::plausible) {
                accept(entry->target);
                last = entry->site;
            }
        }
    }

    bool spend() {
        hasUnlisted_ |= budget_ == 0;
        return budget_ != 0 && budget_-- != 0;
    }

    const Program& program_;
    const Graph& graph_;
    std::span<const TclCall> calls_;
    std::vector<bool> objects_;
    Array<Footprint> footprints_;
    TypeShapes shapes_;
    Handovers handovers_;
    std::vector<bool> visited_;                        ///< Origins that need no second look.
    std::unordered_map<NodeId, std::int32_t> offsets_; ///< The offset of each node followed.
    std::size_t budget_ = 1 << 16;                     ///< For the entries of arrays and tables.
    std::set<Address> types_;
    std::vector<Address> suspects_;
    bool hasUnlisted_ = false;
};

} // namespace

void findObjTypes(const Program& program, const Graph& graph, std::span<const TclCall> calls,
                  const SharedFacts& shared, Analysis& analysis) {
    std::vector<NodeId> givenObjects;
    for (const Symbol& symbol : program.symbols) {
        for (auto argument = shared.objectArguments.lower_bound({std::string(symbol.name), 0});
             argument != shared.objectArguments.end() && argument->first == symbol.name &&
             symbol.isFunction && !symbol.isImport;
             ++argument) {
            givenObjects.push_back(graph.parameterOf(symbol.place.start, argument->second));
        }
    }
    TypeFinder(program, graph, calls, givenObjects).find(shared.types, analysis);
}

} // namespace tclshim::analysis
