/* Bounds, explanations, remedies and quotes, for the pottery's plan: Urn, then Vase 15 late, then Bowl. */
#include "calls.h"
#include "pottery.h"

static char text[1000];

static void a_front_is_proven(const shopfront_instance *pottery) {
    static const char *const makespan = "makespan";
    static const int64_t all_work[] = {85};
    shopfront_config *config;
    shopfront_engine *engine;
    shopfront_convergence convergence;
    shopfront_statistics statistics;
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_config_set_objectives(config, &makespan, 1, NULL));
    MUST(shopfront_config_set(config, "stop-when-proven", "yes", NULL));
    engine = engine_for(pottery, config, 0);
    QUIET(OK, shopfront_engine_convergence(engine, SIZED(convergence)));
    CHECK(!convergence.proven);
    QUIET(OK, shopfront_engine_step(engine, 20000, NULL));
    READS(all_work, 1, shopfront_engine_bounds(engine, INTO(int64_t)));
    QUIET(OK, shopfront_engine_convergence(engine, SIZED(convergence)));
    MUST(shopfront_engine_statistics(engine, SIZED(statistics)));
    CHECK(convergence.proven && statistics.finished && convergence.improved_at <= statistics.evaluations);
    shopfront_engine_free(engine);
    shopfront_config_free(config);
}

static void a_late_job_is_explained(const shopfront_explanation *why) {
    static const uint32_t urn[] = {URN};
    shopfront_explained_job job;
    shopfront_share share;
    QUIET(OK, shopfront_explanation_job(why, VASE, SIZED(job)));
    CHECK(job.share_count == 2 && job.earliest_end == 30 && !job.is_late_alone);
    QUIET(OK, shopfront_explanation_share(why, VASE, 0, SIZED(share)));
    CHECK(share.cause == SHOPFRONT_CAUSE_MACHINE && share.ticks == 45 && share.operation == VASE && !share.has_other);
    CHECK(share.asset_kind == SHOPFRONT_ASSET_MACHINE && share.asset == KILN && share.start == 0 && share.end == 45);
    QUIET(OK, shopfront_explanation_share(why, VASE, 1, SIZED(share)));
    CHECK(share.cause == SHOPFRONT_CAUSE_WORK && share.ticks == 30);
    READS(urn, 1, shopfront_explanation_behind(why, VASE, 0, INTO(uint32_t)));
    READS_TEXT("waited 45 min for Kiln, behind Urn", shopfront_explanation_sentence(why, VASE, 0, INTO_TEXT));
    READS_TEXT("waited 45 min for Kiln, behind Urn", shopfront_explanation_reason(why, VASE, INTO_TEXT));
    QUIET(OK, shopfront_explanation_story(why, VASE, text, sizeof text, NULL));
    CHECK(strstr(text, "15 min late"));
    QUIET(OK, shopfront_explanation_summary(why, text, sizeof text, NULL));
    CHECK(strstr(text, "Kiln"));
    QUIET(BAD_INDEX, shopfront_explanation_story(why, BAD, NO_ROOM));
    QUIET(BAD_INDEX, shopfront_explanation_sentence(why, VASE, 2, NO_ROOM));
}

static void the_kiln_binds(const shopfront_explanation *why) {
    shopfront_explanation_info info;
    shopfront_usage usage;
    shopfront_span day;
    int64_t lateness;
    QUIET(OK, shopfront_explanation_describe(why, SIZED(info)));
    CHECK(info.bottleneck_kind == SHOPFRONT_ASSET_MACHINE && info.bottleneck == KILN && info.start == 0 && info.end == 85);
    MUST(shopfront_explanation_usage(why, SHOPFRONT_ASSET_MACHINE, KILN, 0, 100, SIZED(usage), NULL));
    CHECK(usage.work == 85 && usage.setups == 0 && usage.idle == 15 && usage.closed == 0);
    MUST(shopfront_explanation_periods(why, SHOPFRONT_PERIOD_DAY, &day, 1, NULL, NULL));
    CHECK(day.start == 0 && day.end == 85);
    REFUSED(BAD_ARGUMENT, "period", shopfront_explanation_periods(why, 9, NO_ROOM, &error));
    QUIET(OK, shopfront_explanation_lateness(why, SHOPFRONT_ASSET_MACHINE, KILN, &lateness));
    CHECK(lateness == 15);
    QUIET(BAD_INDEX, shopfront_explanation_lateness(why, SHOPFRONT_ASSET_RESOURCE, 0, &lateness));
    QUIET(BAD_ARGUMENT, shopfront_explanation_lateness(why, SHOPFRONT_ASSET_NONE, 0, &lateness));
}

static void a_second_kiln_would_help(const shopfront_plan *plan, const shopfront_config *config) {
    shopfront_remedies *remedies;
    shopfront_trials trials;
    shopfront_remedy best;
    shopfront_plan *helped;
    int32_t finished = 0;
    int64_t tardiness;
    REFUSED(INVALID_CONFIG, "evaluation", shopfront_remedies_new(plan, config, 0, &remedies, &error));
    MUST(shopfront_remedies_new(plan, config, (uint64_t)-1, &remedies, NULL));
    MUST(shopfront_remedies_step(remedies, 300, NULL, NULL));
    QUIET(OK, shopfront_remedies_settle_effort(remedies));
    while (!finished) MUST(shopfront_remedies_step(remedies, 100, &finished, NULL));
    QUIET(OK, shopfront_remedies_trials(remedies, SIZED(trials)));
    CHECK(trials.effort == 300 && trials.done == trials.total && trials.found_count + 2 == trials.trial_count);
    QUIET(OK, shopfront_remedies_remedy(remedies, 0, SIZED(best)));
    CHECK(best.change == SHOPFRONT_CHANGE_MACHINE && best.asset_kind == SHOPFRONT_ASSET_MACHINE && !best.has_job);
    CHECK(best.value_without == 15 && best.value_with == 0 && best.late_jobs_without == 1 && best.late_jobs_with == 0);
    READS_TEXT("tardiness", shopfront_remedies_objective(remedies, INTO_TEXT));
    READS_TEXT("One more machine like Kiln", shopfront_remedies_description(remedies, 0, INTO_TEXT));
    QUIET(OK, shopfront_remedies_sentence(remedies, 0, text, sizeof text, NULL));
    CHECK(strstr(text, "saves 15 min of tardiness"));
    QUIET(OK, shopfront_remedies_summary(remedies, text, sizeof text, NULL));
    CHECK(strstr(text, "not proven"));
    REFUSED(BAD_INDEX, "index", shopfront_plan_from_remedy(remedies, trials.found_count, &helped, &error));
    MUST(shopfront_plan_from_remedy(remedies, 0, &helped, NULL));
    shopfront_remedies_free(remedies);
    MUST(shopfront_plan_score(helped, "tardiness", &tardiness, NULL));
    CHECK(tardiness == 0);
    shopfront_plan_free(helped);
}

/* Last, Bowl harms no one. First, it makes Vase 10 later than planned, and Urn 5 later than due. */
static void the_bowl_is_quoted(const shopfront_plan *book, const shopfront_instance *pottery, const shopfront_config *config) {
    static const shopfront_delay delays[] = {{VASE, 0, 10}, {URN, 0, 5}};
    shopfront_quote *quote;
    shopfront_trials trials;
    shopfront_offer offer;
    shopfront_plan *plan;
    shopfront_planned_job bowl;
    int32_t finished = 0;
    int64_t earliest;
    REFUSED(BAD_INDEX, "job", shopfront_quote_new(book, pottery, BAD, config, 300, &quote, &error));
    MUST(shopfront_quote_new(book, pottery, BOWL, config, (uint64_t)-1, &quote, NULL));
    MUST(shopfront_quote_step(quote, 300, NULL, NULL));
    QUIET(OK, shopfront_quote_settle_effort(quote));
    while (!finished) MUST(shopfront_quote_step(quote, 100, &finished, NULL));
    QUIET(OK, shopfront_quote_trials(quote, SIZED(trials)));
    QUIET(OK, shopfront_quote_earliest_end(quote, &earliest));
    CHECK(trials.found_count == 3 && earliest == 10);
    READS_TEXT("Ending at 85 min makes no other job later.", shopfront_quote_sentence(quote, 0, INTO_TEXT));
    QUIET(OK, shopfront_quote_offer(quote, 2, SIZED(offer)));
    CHECK(offer.end == 10 && offer.cost == 15 && offer.delay_count == 2 && offer.overrun == 0);
    READS(delays, 2, shopfront_quote_delays(quote, 2, INTO(shopfront_delay)));
    MUST(shopfront_plan_from_offer(quote, 1, &plan, NULL));
    shopfront_quote_free(quote);
    MUST(shopfront_plan_job(plan, BOWL, SIZED(bowl)));
    CHECK(bowl.completion == 55);
    shopfront_plan_free(plan);
}

void test_answers(void) {
    shopfront_instance *pottery;
    shopfront_plan *plan;
    shopfront_config *config;
    shopfront_explanation *why;
    MUST(pottery_plan(POTTERY, &plan));
    MUST(shopfront_instance_from_plan(plan, &pottery, NULL));
    MUST(shopfront_config_new(&config, NULL));
    MUST(shopfront_plan_explain(plan, &why, NULL));
    a_front_is_proven(pottery);
    a_second_kiln_would_help(plan, config);
    the_bowl_is_quoted(plan, pottery, config);
    shopfront_plan_free(plan);
    shopfront_instance_free(pottery);
    shopfront_config_free(config);
    a_late_job_is_explained(why);
    the_kiln_binds(why);
    shopfront_explanation_free(why);
}
