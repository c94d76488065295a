/* The dynamic linker runs dlopen and dlclose under a lock of its own, which ThreadSanitizer cannot
 * see. So in a program that is built with it, this takes a visible lock around both. */

#ifndef _GNU_SOURCE
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#endif

#include <dlfcn.h>
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

void* dlopen(const char* file, int mode) {
    pthread_mutex_lock(&lock);
    void* handle = ((void* (*)(const char*, int))dlsym(RTLD_NEXT, "dlopen"))(file, mode);
    pthread_mutex_unlock(&lock);
    return handle;
}

int dlclose(void* handle) {
    pthread_mutex_lock(&lock);
    const int code = ((int (*)(void*))dlsym(RTLD_NEXT, "dlclose"))(handle);
    pthread_mutex_unlock(&lock);
    return code;
}
