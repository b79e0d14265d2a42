/* What doctor says about GPUs and their drivers, and its report. */
#include "app/cli/redact.h"
#include "core/base/numbers.h"
#include "io/devices/machine.h"

#define DEBIAN_12 "ID=debian\nVERSION_ID=\"12\"\nVERSION_CODENAME=bookworm\n"
#define DEBIAN_13 "ID=debian\nVERSION_ID=\"13\"\nVERSION_CODENAME=trixie\n"
#define UBUNTU "VERSION_ID=\"24.04\"\nID=ubuntu\nID_LIKE=debian\n"
#define MINT "ID=linuxmint\nID_LIKE=\"ubuntu debian\"\n"

static void each_release_gets_its_own_packages(void **state)
{
    static const struct {
        const char *release, *intel, *amd, *nvidia;
    } cases[] = {
        {DEBIAN_12, "install intel-opencl-icd", "-t bookworm-backports mesa-opencl-icd", "nvidia-opencl-icd"},
        {DEBIAN_13, "install mesa-opencl-icd", "install mesa-opencl-icd", "non-free"},
        {UBUNTU, "install intel-opencl-icd", "install mesa-opencl-icd", "ubuntu-drivers"},
        {MINT, "install intel-opencl-icd", "install mesa-opencl-icd", "ubuntu-drivers"},
        {"ID=fedora\n", "compute runtime", "ROCm", "NVIDIA's own driver"},
    };
    install_devices("clover");
    plug_in("8086:9A49", "30000", "i915");
    plug_in("1002:73FF", "30000", "amdgpu");
    plug_in("10DE:2520", "30200", "nouveau");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        scratch_file("root/etc/os-release", cases[i].release);
        expect_run(0, cases[i].intel, "undine --helper missing-drivers >advice && grep 'The Intel GPU' advice");
        expect_run(0, cases[i].amd, "grep 'The AMD GPU' advice");
        expect_run(0, cases[i].nvidia, "grep 'The NVIDIA GPU' advice");
    }
}

static void served_gpus_and_other_hardware_get_no_advice(void **state)
{
    install_devices("iris");
    plug_in("8086:9A49", "30000", "i915");
    plug_in("10DE:228E", "40300", "snd_hda_intel");
    plug_in("1A03:2000", "30000", "ast");
    assert_string_equal(shell("undine --helper missing-drivers").output, "");
}

static void doctor_outlives_a_crash_and_says_how_to_use_the_stronger_gpu(void **state)
{
    install_devices("clover,iris,rtx:crash");
    plug_in("1002:73FF", "30000", "amdgpu");
    scratch_file("root/etc/os-release", DEBIAN_12);
    expect_run(1, "Device 2 has failed: its driver crashed", "undine doctor --device 2");
    expect_run(0, "", "rm cache/*.verdict");
    const ShellResult doctor = shell(DRAWN_BY_IRIS "undine doctor --models none");
    assert_int_equal(doctor.status, 0);
    static const char *const parts[] = {"bookworm-backports", "It cannot serve",           ", draws, chosen",
                                        "Frames are ",        "__NV_PRIME_RENDER_OFFLOAD", "--device 2"};
    for (int i = 0; i < COUNT_OF(parts); i++) assert_contains(doctor.output, parts[i]);
}

static void a_report_tells_of_a_crash_and_names_nobody(void **state)
{
    install_devices("iris:crash,rtx:refuse");
    expect_run(
        0, "undine-report.html is ready",
        "mkdir 'Ada King' && STANDIN_NO_PROCESSOR=1 USER=lovelace HOME=\"$PWD/Ada King\" undine doctor --report");
    const ShellResult page = shell("cat undine-report.html");
    static const char *const parts[] = {UNDINE_VERSION,     "Iris(R) Xe",
                                        "535.261.03",       "its driver crashed",
                                        "does not compile", "&#60;fatal&#62; [removed] on [removed], in [removed]\n"};
    for (int i = 0; i < COUNT_OF(parts); i++) assert_contains(page.output, parts[i]);
    expect_run(1, "", "grep -e lovelace -e King -e \"$PWD\" undine-report.html");
    expect_run(2, "--overwrite", "undine doctor --report");
}

static void paths_and_uuids_are_removed_and_the_rest_stays(void **state)
{
    static const char *const cases[][2] = {
        {"in /media/ada/stick/x.cl:3: error", "in [removed]:3: error"},
        {"file='/run/user/1000/x' and (/srv/a)", "file='[removed]' and ([removed])"},
        {"GPU-0a1b2c3d-0000-1111-2222-333344445555.", "GPU-[removed]."},
        {"al's metal algebra", "[removed]'s metal algebra"},
        {"/usr/lib/libigc.so.1, RTX 3060/PCIe/SSE2, 1 m/s, a / b",
         "/usr/lib/libigc.so.1, RTX 3060/PCIe/SSE2, 1 m/s, a / b"},
    };
    setenv("USER", "al", 1);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        redact(&text, cases[i][0]);
        assert_string_equal(text.chars, cases[i][1]);
        free(text.chars);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_release_gets_its_own_packages),
        cmocka_unit_test(served_gpus_and_other_hardware_get_no_advice),
        cmocka_unit_test(doctor_outlives_a_crash_and_says_how_to_use_the_stronger_gpu),
        cmocka_unit_test(a_report_tells_of_a_crash_and_names_nobody),
        cmocka_unit_test(paths_and_uuids_are_removed_and_the_rest_stays),
    };
    return cmocka_run_group_tests(tests, prepare_machine, NULL);
}
