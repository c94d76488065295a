// Runs the string tests once for each kernel that this CPU supports. A process chooses its kernel
// only once, so each run is a child process. If TCLSHIM_KERNEL is set, only that kernel is tested.

#include "impl32/kernels/kernel.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include <sys/wait.h>
#include <unistd.h>

namespace {

bool passesOn(const char* kernel) {
    std::printf("Kernel: %s\n", kernel);
    std::fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        setenv("TCLSHIM_KERNEL", kernel, 1);
        const bool passed =
            RUN_ALL_TESTS() == 0 && testing::UnitTest::GetInstance()->test_to_run_count() > 0;
        std::exit(passed ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = 0;
    const bool ended = child > 0 && waitpid(child, &status, 0) == child;
    if (ended && WIFSIGNALED(status)) {
        std::printf("Killed by signal %d\n", WTERMSIG(status));
    }
    return ended && status == 0;
}

} // namespace

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    if (const char* only = std::getenv("TCLSHIM_KERNEL")) {
        return passesOn(only) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    bool passed = true;
    for (const tclshim::impl32::Kernel* kernel : tclshim::impl32::allKernels()) {
        passed = (!kernel->isSupported() || passesOn(kernel->name)) && passed;
    }
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
