/* Bakes under mpirun, against the same in one process. */
#include "core/base/numbers.h"
#include "support/commands.h"

#define MPIRUN "timeout 600 mpirun --allow-run-as-root --oversubscribe --host localhost --mca btl self,vader -q "
#define ALL " --fps 10 --fields velocity,pressure,dye,fill "
#define DAM "undine bake dam --set domain.cells=32 "

/* With UNDINE_BALANCE=restless the ranks trade tiles at every tile update. */
static void check_ranks(const char *scene, int fewest, int most)
{
    expect_run(0, "", "rm -rf one; undine bake %s" ALL "-o one", scene);
    for (int ranks = fewest; ranks <= most; ranks++)
        expect_run(0, "",
                   "rm -rf many; UNDINE_BALANCE=restless " MPIRUN "-n %d undine bake %s" ALL
                   "-o many && " SAME("one", "many") " || { echo %d ranks: %s; exit 1; }",
                   ranks, scene, ranks, scene);
}

static void one_to_four_ranks_give_the_same_bits(void **state)
{
    static const char *const scenes[] = {
        "dam --set domain.cells=40 --seconds 0.5 --mesh ply",
        ("'" SOURCE_DIR "/assets/benchmarks/drop.ini' --set domain.cells=32 --seconds 0.5 --mesh ply"),
        "waterfall --set domain.cells=32 --seconds 0.8 --mesh ply",
        "boat --set domain.cells=32 --seconds 0.6 --mesh ply",
        "deep-drop --set domain.cells=64 --set domain.time_scale=1 --seconds 0.6 --mesh ply"};
    for (int i = 0; i < COUNT_OF(scenes); i++) check_ranks(scenes[i], i ? 2 : 1, 4);
}

static void all_parts_work_across_ranks(void **state)
{
    check_ranks("figure --set domain.cells=28 --seconds 0.4 --mesh obj", 3, 3);
    check_ranks("aquarium --set domain.cells=32 --seconds 2 --mesh ply", 3, 3);
    check_ranks(
        "tank --set domain.cells=32 --set water.levels=2 --set fill.pool.box='0 0 0 7 2 4' --seconds 1 --mesh ply", 4,
        4);
    check_ranks("open-sea --set domain.cells=40 --seconds 0.6 --mesh ply", 3, 3);
    scratch_file("flat.ini",
                 "[domain]\nsize = 0.1 0.07\ncells = 70\n[wall left]\ntype = periodic\n[wall right]\ntype = periodic\n"
                 "[wall bottom]\nvelocity = 0.2 0\n[water]\nsurface_tension = 0.07\n[fill]\nbox = 0 0 1 0.03\n"
                 "[emitter]\nsphere = 0.02 0.06 0.005\ndye = 1 0 0\n[sink]\nbox = 0.06 0 0.065 0.005\n[obstacle]\nbox "
                 "= 0.03 0.02 0.05 0.025\nspin = 300\n");
    check_ranks("flat.ini --seconds 0.2", 3, 3);
    scratch_file("tiny.ini", "[domain]\ncells = 8\n[water]\n[fill]\nbox = 0 0 0.5 0.5\n");
    check_ranks("tiny.ini --seconds 0.2", 4, 4);
}

static void a_checkpoint_resumes_on_any_number_of_ranks(void **state)
{
    expect_run(0, "",
               "set -- undine bake boat --set domain.cells=32" ALL "--resume; \"$@\" -o whole --seconds 0.8 && " MPIRUN
               "-n 3 \"$@\" -o parts --seconds 0.2 && " MPIRUN
               "-n 2 \"$@\" -o parts --seconds 0.4 && \"$@\" -o parts --seconds 0.6 && " MPIRUN
               "-n 4 \"$@\" -o parts --seconds 0.8 && " SAME("whole", "parts"));
}

static void the_load_is_balanced(void **state)
{
    expect_run(0, "",
               "for way in counted fixed; do UNDINE_BALANCE=$way " MPIRUN
               "-n 4 undine bake dam --set domain.size='1 1 1' --set domain.cells=48 "
               "--set fill.column.box='0 0 0 0.45 0.7 0.45' -o $way --seconds 0.6 --fps 5 --mesh none --fields none || "
               "exit; done; "
               "tail -qn 1 counted/stats.csv fixed/stats.csv | awk -F, '{ print; at[NR] = $15 } END { exit !(at[1] < "
               "1.15 && at[2] > 1.3) }'");
}

static void refusals_are_told_once(void **state)
{
    static const char *const calls[][2] = {{"bake dam --set water.viscositty=1 -o x --seconds 1", "did you mean"},
                                           {"bake dam -o . --seconds 1", "--overwrite"},
                                           {"bake ink -o x --seconds 1", "only [water] is shared"},
                                           {"dam", "a window"}};
    for (int i = 0; i < COUNT_OF(calls); i++)
        expect_run(2, calls[i][1],
                   MPIRUN "-n 3 undine %s 2>told; status=$?; cat told; [ $(grep -c undine: told) = 1 ] && exit $status",
                   calls[i][0]);
}

/* Each rank notes its process, so that the test harms only its own. */
static void a_rank_that_dies_or_cannot_write_ends_the_job(void **state)
{
    static const char *const harms[] = {"kill -9 $(cat pid1)", "prlimit --pid $(cat pid0) --fsize=2000"};
    for (int i = 0; i < COUNT_OF(harms); i++)
        expect_run(
            0, i ? "cannot write" : "",
            "rm -rf cut once; " MPIRUN "-n 2 sh -c 'echo $$ >pid$OMPI_COMM_WORLD_RANK; exec " DAM
            "-o cut --seconds 999 --checkpoint 0.1' & "
            "while kill -0 $! && [ $(cat cut/stats.csv | wc -l) -lt 6 ]; do sleep 0.01; done 2>/dev/null; %s; wait $!; "
            "status=$?; "
            "[ $status != 0 ] && [ $status != 124 ] && s=$(awk 'END { print (NR + 1) / 30 }' cut/stats.csv) && " MPIRUN
            "-n 2 " DAM "-o cut --seconds $s --resume && " DAM "-o once --seconds $s && " SAME("cut", "once"),
            harms[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(one_to_four_ranks_give_the_same_bits),
                                       cmocka_unit_test(all_parts_work_across_ranks),
                                       cmocka_unit_test(a_checkpoint_resumes_on_any_number_of_ranks),
                                       cmocka_unit_test(the_load_is_balanced),
                                       cmocka_unit_test(refusals_are_told_once),
                                       cmocka_unit_test(a_rank_that_dies_or_cannot_write_ends_the_job)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
