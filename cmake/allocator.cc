// jemalloc's settings for the two programs; MALLOC_CONF in the environment overrides them.
//
// A large market fills its memory once. In a virtual machine the faults on small pages can take as
// long as the work itself, hence huge pages.

extern "C" {
#ifdef STEADYMATCH_SHORT_LIVED
// One arena, so that each stage of a command takes over the memory of the stage before.
const char* malloc_conf = "thp:always,narenas:1,oversize_threshold:0";
#else
// The background thread gives memory back while a server is idle.
const char* malloc_conf = "thp:always,background_thread:true";
#endif
}
