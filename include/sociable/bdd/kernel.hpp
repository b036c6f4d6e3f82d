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
    memo_table saturation_memo; ///< Apart, because each of its entries is dear to compute again.
    std::vector<int> roots;     ///< Nodes that our own recursions still need.
    unsigned generation = 0;    ///< Grows when the program has shut BuDDy down, which ends all older nodes.

    void enter() {
        if (buddy::running == 0) start();
        if (const buddy::size_probe probe = buddy::reorder_probe(&marker); probe != &marker) adopt();
        // After a collection of the program's own, a remembered node may be another function.
        if (collections() != collections_on_leaving_) forget_results();
        for (int variable = 0; variable < buddy::varnum; ++variable)
            if (buddy::var2level[variable] != variable)
                raise(usage_error("the program has reordered BuDDy's variables, which sociable shares"));
        static thread_local const std::uintptr_t own_stack_end = find_stack_end();
        stack_end_ = own_stack_end;
        check_stack(stack_end_, buddy::varnum);
        memo.restart_count();
        saturation_memo.restart_count();
        outside_ = exchange({&on_error, &on_collection, &on_resize, 0, 1 << 22, 0, 0, 0});
        collections_at_this_size_ = 0;
    }

    void leave() {
        exchange(outside_);
        collections_on_leaving_ = collections();
    }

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
        check_stack(stack_end_, count);
        // A collection inside bdd_setvarnum would read its new, uninitialised stack, and a throw would leave it
        // half done. So all the nodes that it makes must be free beforehand.
        make_room(2 * (count - buddy::varnum) + 1);
        buddy::setvarnum(count);
        clear_reference_stack();
    }

    /// Call it often from loops, at points where a collection may happen.
    void poll() {
        constexpr unsigned calls_between_checks = 512;
        if (++polls_ % calls_between_checks == 0) [[unlikely]]
            look_up();
    }

    /// Likewise from recursions.
    void descend() {
        check_stack(stack_end_, buddy::varnum);
        poll();
    }

    static std::size_t used_nodes() { return static_cast<std::size_t>(buddy::nodesize - buddy::freenum); }

private:
    static constexpr int first_table = 8191;
    static constexpr int unused_cache = 997; ///< BuDDy's caches serve only the program's own calls.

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
        if (buddy::init(first_table, unused_cache) < 0) stop(limit_kind::memory, "memory ran out");
        buddy::gbc_hook(nullptr);
        buddy::error_hook(&on_error_outside);
    }

    /// Installed as a hook that bdd_init resets, so that a restart shows.
    static int marker() { return buddy::getnodenum(); }

    void adopt() {
        ++generation;
        forget_results();
        clear_reference_stack();
    }

    void forget_results() {
        memo.clear();
        saturation_memo.clear();
    }

    static int collections() {
        buddy::statistics now{};
        buddy::stats(&now);
        return now.collections;
    }

    void look_up() {
        const std::size_t budget = node_budget::current().nodes;
        if (memo.crowded()) memo.grow(budget);
        if (saturation_memo.crowded()) saturation_memo.grow(budget / 2);
        check_time_and_cancellation(used_nodes());
        if (used_nodes() > budget) buddy::gbc();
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

        // Nothing may throw from here until the marks are cleared again.
        for (const int root : roots) buddy::mark(root);
    }

    void after_collection() {
        memo.forget_freed_nodes();
        saturation_memo.forget_freed_nodes();
        const node_budget budget = node_budget::current();
        budget.check(used_nodes());
        // Each collection loses results and sweeps the memo, so a computation that needs many gets a larger table.
        constexpr std::size_t modest_table = std::size_t{1} << 20U;
        const auto size = static_cast<std::size_t>(buddy::nodesize);
        const bool busy = ++collections_at_this_size_ >= 2 && size < modest_table;
        const bool grow =
            (busy || used_nodes() > size / 3 || memo.size() > 4 * size) && size + (size / 16) < budget.nodes;
        if (grow && memo.size() <= size + (size / 16)) memo.grow(budget.nodes);
        if (grow && 4 * saturation_memo.size() <= size) saturation_memo.grow(budget.nodes / 2);
        prefer_huge_pages(buddy::nodes, size * sizeof(buddy::node));
        buddy::maxnodesize = grow ? static_cast<int>(budget.nodes) : buddy::nodesize;
        buddy::setminfreenodes(grow ? 100 : 0);
    }

    settings outside_{};
    unsigned polls_ = 0;
    std::uintptr_t stack_end_ = 0;
    int size_before_resize_ = 0;
    const buddy::node* table_before_resize_ = nullptr;
    int collections_at_this_size_ = 0;
    int collections_on_leaving_ = 0;
};

} // namespace sociable::detail
