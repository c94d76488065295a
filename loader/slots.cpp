#include "loader/slots.hpp"

#include "loader/adapters.hpp"

namespace tclshim::loader {

std::span<const stubs::Adapter> adapters() {
    static const stubs::Adapter rows[] = {
#define TCLSHIM_IS_LOADER_loader
#define TCLSHIM_ADAPTER(number, name)                                                              \
    {abi::Table::TCLSHIM_TABLE, number, reinterpret_cast<abi::Function>(&name)},
#define TCLSHIM_SLOT(number, name, unit, on8, on9, ...)                                            \
    BOOST_PP_IIF(BOOST_PP_IS_EMPTY(TCLSHIM_IS_LOADER_##on9), TCLSHIM_ADAPTER,                      \
                 BOOST_PP_TUPLE_EAT(2))                                                            \
    (number, name)
#include "abi/slots/rows.hpp"
    };
    return rows;
}

} // namespace tclshim::loader
