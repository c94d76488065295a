// The scalar kernel, which runs on any CPU, and against which the vector kernels are tested.

#include "impl32/kernels/scalar.hpp"

namespace tclshim::impl32 {

constinit const Kernel scalarKernel = makeKernel<ScalarLoops>(
    "scalar", [] { return true; }, scalarCommonPrefix);

} // namespace tclshim::impl32
