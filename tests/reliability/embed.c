/* A program that embeds either Tcl.
 *
 *     embed LIBTCL SCRIPT THREADS LIVES
 *
 * Each thread runs the script in an interpreter of its own, all at once. Then the main thread runs
 * it, and calls Tcl_Finalize with that interpreter still alive. All of this happens LIVES times.
 * Neither Tcl can start again after Tcl_Finalize, so each life has to open the library anew. */

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { mostThreads = 64 };

static void* tcl;
static const char* script;
static pthread_barrier_t start;

static void* orExit(void* address) {
    if (address == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    return address;
}

#define TCL(result, name, parameters) ((result(*) parameters)orExit(dlsym(tcl, #name)))

static void check(void* interp, int code) {
    if (code != 0) {
        fprintf(stderr, "%s\n",
                TCL(char*, Tcl_GetVar2,
                    (void*, const char*, const char*, int))(interp, "::errorInfo", NULL, 0));
        exit(EXIT_FAILURE);
    }
}

static void* newInterp(void) {
    void* interp = TCL(void*, Tcl_CreateInterp, (void))();
    check(interp, TCL(int, Tcl_Init, (void*))(interp));
    return interp;
}

static void runScript(void* interp) {
    check(interp, TCL(int, Tcl_EvalFile, (void*, const char*))(interp, script));
}

static void* runThread(void* unused) {
    void* interp = newInterp();
    pthread_barrier_wait(&start);
    runScript(interp);
    TCL(void, Tcl_DeleteInterp, (void*))(interp);
    TCL(void, Tcl_FinalizeThread, (void))();
    return unused;
}

static void runThreads(int count) {
    pthread_t threads[mostThreads];
    pthread_barrier_init(&start, NULL, count);
    for (int i = 0; i < count; ++i) {
        if (pthread_create(&threads[i], NULL, runThread, NULL) != 0) {
            exit(EXIT_FAILURE);
        }
    }
    for (int i = 0; i < count; ++i) {
        pthread_join(threads[i], NULL);
    }
    pthread_barrier_destroy(&start);
}

int main(int argc, char** argv) {
    if (argc != 5 || atoi(argv[3]) > mostThreads) {
        fprintf(stderr, "usage: embed LIBTCL SCRIPT THREADS LIVES\n");
        return EXIT_FAILURE;
    }
    script = argv[2];
    for (int life = 0; life < atoi(argv[4]); ++life) {
        tcl = orExit(dlopen(argv[1], RTLD_NOW));
        TCL(void, Tcl_FindExecutable, (const char*))(argv[0]);
        void* interp = newInterp();
        if (atoi(argv[3]) > 0) {
            runThreads(atoi(argv[3]));
        }
        runScript(interp);
        TCL(void, Tcl_Finalize, (void))();
        dlclose(tcl);
    }
    return EXIT_SUCCESS;
}
