// planner ORDERS.csv: a day in a small works. It loads the orders, solves in the background, picks a plan, plans again
// with few moves when a drill breaks, and says why an order is late. Times are minutes from midnight.
#include <shopfront.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <fstream>
#include <future>
#include <iostream>
#include <sstream>

namespace {

constexpr int64_t hour = 60, day = 24 * hour;

// Every order is sawn, drilled on one of two drills, and painted. A change of colour stops the booth.
shopfront::Instance load_orders(const std::string &path) {
    std::ifstream file(path);
    std::string line;
    if (!std::getline(file, line)) throw std::runtime_error("cannot read " + path);

    shopfront::Builder works;
    works.set_time_unit(shopfront::Unit::Minute);
    const uint32_t saw = works.add_machine("Saw"), booth = works.add_machine("Paint booth");
    const uint32_t new_drill = works.add_machine("Drill 1"), old_drill = works.add_machine("Drill 2");
    for (uint32_t machine : {saw, booth, new_drill, old_drill})
        works.set_shifts(machine, day, {{6 * hour, 12 * hour}, {12 * hour + 30, 22 * hour}});
    for (std::string from : {"white", "red", "blue"})
        for (std::string to : {"white", "red", "blue"})
            if (from != to) works.set_setup(booth, from, to, to == "white" ? 40 : 15);

    for (int row = 2; std::getline(file, line); row++) {
        std::replace(line.begin(), line.end(), ',', ' ');
        std::istringstream cells(line);
        std::string name, colour;
        int64_t due, sawing, drilling, painting;
        if (!(cells >> name >> colour >> due >> sawing >> drilling >> painting))
            throw std::runtime_error(path + ", row " + std::to_string(row) + ": expected two words and four numbers");
        const uint32_t order = works.add_job(name);
        works.set_due(order, due);
        works.set_job_family(order, colour);
        works.add_operation(order, {{saw, sawing}});
        works.add_operation(order, {{new_drill, drilling}, {old_drill, drilling + drilling / 4}});
        works.set_pausable(works.add_operation(order, {{booth, painting}}), false);
    }
    return works.build();
}

// The search has the engine to itself; this thread only watches a counter, and cancels when its patience ends.
void solve(shopfront::Engine &engine, std::chrono::milliseconds patience) {
    std::atomic<uint64_t> evaluations(0);
    auto search = std::async(std::launch::async, [&] {
        while (engine.step(10000) == shopfront::Step::Paused) evaluations = engine.statistics().evaluations;
    });
    for (int quarter = 0; quarter < 4 && search.wait_for(patience / 4) == std::future_status::timeout; quarter++)
        std::cerr << "  " << evaluations << " evaluations\n";
    engine.cancel();
    search.get();
}

// Takes the point that costs the least, if one of the second objective weighs as much as `price` minutes of lateness.
shopfront::Plan pick(const shopfront::Engine &engine, int64_t price) {
    const auto cost = [price](shopfront::Point point) { return point[0] + price * point[1]; };
    shopfront::Point best = engine.front()[0];
    for (shopfront::Point point : engine.front()) {
        std::cout << "  late " << point[0] << " min, " << engine.objective(1) << ' ' << point[1] << '\n';
        if (cost(point) < cost(best)) best = point;
    }
    std::cout << "  taking point " << best.index() + 1 << '\n';
    return best.plan();
}

void print_queue(const shopfront::Plan &plan, const std::string &machine) {
    const shopfront::Instance works = plan.instance();
    std::cout << "  " << machine << ':';
    for (const shopfront::Placement &row : plan.placements())
        if (row.machine == works.find_machine(machine)) std::cout << ' ' << works.job_name(row.job) << '@' << row.start;
    std::cout << '\n';
}

void print_changes(const shopfront::Plan &plan, const shopfront::Plan &old) {
    const shopfront::Instance works = plan.instance();
    const shopfront::Changes changes = plan.changes(old);
    for (const shopfront_move &move : changes.moves)
        std::cout << "  move " << works.job_name(works.operation(move.operation).job) << " to "
                  << works.machine_name(move.machine) << '@' << move.start << '\n';
    for (uint32_t order : changes.now_late) std::cout << "  " << works.job_name(order) << " is now late\n";
}

void explain_the_latest_order(const shopfront::Plan &plan) {
    const uint32_t orders = plan.instance().describe().job_count;
    uint32_t worst = 0;
    for (uint32_t order = 1; order < orders; order++)
        if (plan.job(order).lateness > plan.job(worst).lateness) worst = order;
    const shopfront::Explanation why(plan);
    std::cout << why.summary() << '\n' << why.story(worst) << '\n';
}

void run_day(const std::string &orders) {
    shopfront::Config config;
    config.set_objectives({"tardiness", "setup-time"});

    std::cout << "The morning's plan\n";
    const shopfront::Instance works = load_orders(orders);
    shopfront::Engine morning(works, config);
    solve(morning, std::chrono::milliseconds(600));
    const shopfront::Plan plan = pick(morning, 10);
    print_queue(plan, "Drill 1");

    std::cout << "Drill 1 breaks at 10:00, for three hours\n";
    const int64_t now = 10 * hour;
    shopfront::Builder changed(works);
    changed.add_downtime(works.find_machine("Drill 1"), now, now + 3 * hour);
    // What was to start in the next half hour stays. The front then tells what each further move buys.
    shopfront::Replanning news(now);
    news.set_freeze(hour / 2);
    const shopfront::Replanned later = changed.build().replan_with(plan, news);
    for (const shopfront::Note &note : later.notes) std::cout << "  " << note.sentence << '\n';
    config.set_objectives({"tardiness", "moves"});
    shopfront::Engine recovery(later.instance, config);
    solve(recovery, std::chrono::milliseconds(200));
    const shopfront::Plan new_plan = pick(recovery, 15);
    print_changes(new_plan, plan);
    print_queue(new_plan, "Drill 1");
    explain_the_latest_order(new_plan);
}

} // namespace

int main(int argc, char **argv) {
    try {
        if (argc != 2) throw std::runtime_error("usage: planner ORDERS.csv");
        run_day(argv[1]);
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
