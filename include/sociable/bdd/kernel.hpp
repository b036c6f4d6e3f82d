#pragma once

#include <sociable/bdd/buddy.hpp>
#include <sociable/bdd/memo.hpp>
#include <sociable/bdd/watch.hpp>

#include <cstring>
#include <mutex>
#include <vector>

namespace sociable::detail {

/// Makes BuDDy safe: it starts it, stands in for its hooks and governs its table. A program may use BuDDy itself
/// between our calls, so we put its settings back after each. Use it only inside a `session`.
class kernel {
public:
    static constexpr int most_levels = 40000;

    /// Never destroyed, and BuDDy is never shut down, so static destructors may still compute.
    static kernel& get() {
        static kernel& only = *new kernel;
        return only;
    }

    std::mutex mutex;
    memo_table memo;
    std::vector<int> roots;  ///< Nodes that our own recursions still need.
    unsigned generation = 0; ///< Grows when the program has shut BuDDy down, which ends all older nodes.

    void enter() {
        if (buddy::running == 0) start();
        if (const buddy::size_probe probe = buddy::reorder_probe(&marker); probe != &marker) adopt();
        for (int variable = 0; variable < buddy::varnum; ++variable)
            if (buddy::var2level[variable] != variable)
                raise(usage_error("the program has reordered BuDDy's variables, which sociable shares"));
        check_stack(buddy::varnum);
        outside_ = exchange({&on_error, &on_collection, &on_resize, 0, 1 << 22, 0, 0, 0});
        collections_at_this_size_ = 0;
    }

    void leave() { exchange(outside_); }

    /// Whether nodes of that generation still exist.
    [[nodiscard]] bool is_current(unsigned made_in) const {
        if (made_in != generation || buddy::running == 0) return false;
        const buddy::size_probe probe = buddy::reorder_probe(&marker);
        if (probe != &marker) buddy::reorder_probe(probe);
        return probe == &marker;
    }

    /// Makes levels 0 to `count` - 1 exist. All systems share them, so the number never grows without need.
    void reserve_levels(int count) {
        if (count <= buddy::varnum) return;
        if (count > most_levels)
            stop(limit_kind::size, fmt::format("the variables need more than {} BDD levels", most_levels));
        check_stack(count);
        // A collection inside bdd_setvarnum would read its new, uninitialised stack, and a throw would leave it
        // half done. So all the nodes that it makes must be free beforehand.
        make_room(2 * (count - buddy::varnum) + 1);
        buddy::setvarnum(count);
        clear_reference_stack();
    }

    /// Call it often from loops and recursions, at points where a collection may happen.
    void poll() {
        constexpr unsigned calls_between_checks = 512;
        if (++polls_ % calls_between_checks == 0 && innermost_limits != nullptr) check_limits();
    }

    static void check_limits() {
        check_time_and_cancellation(used_nodes());
        if (used_nodes() > node_budget::current().nodes) buddy::gbc();
    }

    /// Runs one operation of BuDDy. Its caches grow only between operations, so one that outgrows them starts anew.
    template <class Operation>
    int run(Operation operation) {
        poll();
        for (;;) {
            size_at_start_ = buddy::nodesize;
            try {
                const int result = operation();
                size_at_start_ = 0;
                return result;
            } catch (const caches_outgrown&) {
                size_at_start_ = 0;
                buddy::setcacheratio(nodes_per_cache_entry);
            } catch (...) {
                size_at_start_ = 0;
                throw;
            }
        }
    }

    static std::size_t used_nodes() { return static_cast<std::size_t>(buddy::nodesize - buddy::freenum); }

private:
    static constexpr int first_table = 8191;
    static constexpr int nodes_per_cache_entry = 4;

    struct caches_outgrown {};

    struct settings {
        buddy::error_handler on_error;
        buddy::collection_handler on_collection;
        buddy::resize_handler on_resize;
        int free_percent;
        int largest_increase;
        int largest_table;
        int reorder_method;
        int reorder_times;
    };

    static settings exchange(const settings& wanted) {
        const settings old{buddy::error_hook(wanted.on_error),
                           buddy::gbc_hook(wanted.on_collection),
                           buddy::resize_hook(wanted.on_resize),
                           buddy::setminfreenodes(wanted.free_percent),
                           buddy::setmaxincrease(wanted.largest_increase),
                           buddy::maxnodesize,
                           buddy::getreorder_method(),
                           buddy::getreorder_times()};
        buddy::maxnodesize = wanted.largest_table;
        buddy::autoreorder_times(wanted.reorder_method, wanted.reorder_times);
        return old;
    }

    static void start() {
        buddy::error_hook(nullptr);
        if (buddy::init(first_table, first_table / nodes_per_cache_entry) < 0)
            stop(limit_kind::memory, "memory ran out");
        buddy::gbc_hook(nullptr);
        buddy::error_hook(&on_error_outside);
    }

    /// Installed as a hook that bdd_init resets, so that a restart shows.
    static int marker() { return buddy::getnodenum(); }

    void adopt() {
        ++generation;
        memo.clear();
        memo.fit(static_cast<std::size_t>(buddy::nodesize));
        if (buddy::nodesize >= 2 * nodes_per_cache_entry) buddy::setcacheratio(nodes_per_cache_entry);
        clear_reference_stack();
    }

    static void clear_reference_stack() {
        if (buddy::refstack != nullptr)
            std::memset(buddy::refstack, 0, sizeof(int) * static_cast<std::size_t>((2 * buddy::varnum) + 4));
    }

    static void make_room(int nodes) {
        if (buddy::freenum >= nodes) return;
        buddy::gbc();
        while (buddy::freenum < nodes) {
            node_budget::current().check(used_nodes() + static_cast<std::size_t>(nodes));
            buddy::maxnodesize = static_cast<int>(node_budget::current().nodes);
            buddy::noderesize(1);
        }
    }

    /// A program that starts BuDDy after we did has done nothing wrong.
    static void on_error_outside(int code) {
        if (code != buddy::error_already_running && code != buddy::error_fewer_variables)
            buddy::default_errhandler(code);
    }

    /// Must not return: BuDDy would answer false from then on.
    [[noreturn]] static void on_error(int code) {
        if (code == buddy::error_table_full) node_budget::current().check(node_budget::largest_table);
        if (code != buddy::error_memory) raise(error(fmt::format("BuDDy failed with error {}", code)));
        kernel& self = get();
        // The table's size is already the new one, though the table is not.
        if (self.table_before_resize_ == buddy::nodes && self.size_before_resize_ != 0)
            buddy::nodesize = self.size_before_resize_;
        stop(limit_kind::memory, "memory ran out");
    }

    static void on_resize(int old_size, int /*new_size*/) {
        kernel& self = get();
        self.size_before_resize_ = old_size;
        self.table_before_resize_ = buddy::nodes;
        self.collections_at_this_size_ = 0;
    }

    static void on_collection(int before, void* /*statistics*/) {
        if (before != 0) get().before_collection();
        else get().after_collection();
    }

    void before_collection() {
        size_before_resize_ = 0;
        check_time_and_cancellation(used_nodes());
        if (size_at_start_ != 0 && buddy::nodesize / 8 >= size_at_start_) throw caches_outgrown{};
        // Nothing may throw from here until the marks are cleared again.
        for (const int root : roots) buddy::mark(root);
    }

    void after_collection() {
        memo.forget_freed_nodes();
        const node_budget budget = node_budget::current();
        budget.check(used_nodes());
        // Each collection empties BuDDy's caches, so a computation that needs many gets a larger table.
        constexpr int modest_table = 1 << 20;
        const auto size = static_cast<std::size_t>(buddy::nodesize);
        const bool busy = ++collections_at_this_size_ >= 2 && buddy::nodesize < modest_table;
        const bool grow = (busy || used_nodes() > size / 3) && size + (size / 16) < budget.nodes;
        if (grow) memo.fit(2 * size < budget.nodes ? 2 * size : budget.nodes);
        buddy::maxnodesize = grow ? static_cast<int>(budget.nodes) : buddy::nodesize;
        buddy::setminfreenodes(grow ? 100 : 0);
    }

    settings outside_{};
    unsigned polls_ = 0;
    int size_at_start_ = 0;
    int size_before_resize_ = 0;
    const buddy::node* table_before_resize_ = nullptr;
    int collections_at_this_size_ = 0;
};

} // namespace sociable::detail
