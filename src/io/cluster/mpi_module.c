/* The MPI module. MPI's default error handler ends the job at any failure, so no call is checked. */
#include <mpi.h>
#include <stdio.h>
#include <unistd.h>

#include "io/cluster/mpi_module.h"

enum { LONGEST_PIECE = 1 << 30, MOST_REQUESTS = 8 * MOST_RANKS };

static MPI_Request requests[MOST_REQUESTS];
static int request_count, own_rank, rank_count;
static MPI_Comm finish_comm; /* a communicator for `finish` alone, since other ranks may be waiting in any call */

static int piece_of(size_t bytes)
{
    return bytes < LONGEST_PIECE ? (int)bytes : LONGEST_PIECE;
}

static void merge(void *words, size_t bytes, Merging merging)
{
    for (size_t at = 0; at < bytes; at += LONGEST_PIECE)
        MPI_Allreduce(MPI_IN_PLACE, (char *)words + at, piece_of(bytes - at) / 4, MPI_UINT32_T,
                      merging == MERGE_BITS ? MPI_BOR : MPI_SUM, MPI_COMM_WORLD);
}

static void post(int rank, bool sends, void *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += LONGEST_PIECE) {
        if (request_count == MOST_REQUESTS) {
            fprintf(stderr, "undine: a rank may have at most %d MPI transfers under way\n", MOST_REQUESTS);
            MPI_Abort(MPI_COMM_WORLD, 1);
        }
        MPI_Request *request = &requests[request_count++];
        if (sends) MPI_Isend((char *)bytes + at, piece_of(size - at), MPI_BYTE, rank, 0, MPI_COMM_WORLD, request);
        if (!sends) MPI_Irecv((char *)bytes + at, piece_of(size - at), MPI_BYTE, rank, 0, MPI_COMM_WORLD, request);
    }
}

static bool is_quiet(void)
{
    int is_done;
    MPI_Testall(request_count, requests, &is_done, MPI_STATUSES_IGNORE);
    if (is_done) request_count = 0;
    return is_done;
}

static bool start(Communicator *communicator)
{
    int level;
    MPI_Comm host;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    MPI_Comm_dup(MPI_COMM_WORLD, &finish_comm);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    *communicator = (Communicator){own_rank, rank_count, .merge = merge, post, is_quiet};
    MPI_Comm_rank(host, &communicator->local_rank);
    MPI_Comm_size(host, &communicator->local_size);
    MPI_Comm_free(&host);
    return level >= MPI_THREAD_SERIALIZED;
}

static int finish(int status, double timeout)
{
    static int first; /* static, because MPI may still write it after a timeout */
    int is_done = 0;
    MPI_Request request;
    first = status ? own_rank : rank_count;
    MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, finish_comm, &request);
    for (const double end = MPI_Wtime() + timeout; !is_done && MPI_Wtime() < end; usleep(1000))
        MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
    if (is_done) MPI_Finalize(); // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): it was tested, or the job is ended
    return is_done ? first : -1;
}

static void abort_job(int status)
{
    MPI_Abort(MPI_COMM_WORLD, status);
}

extern const MpiModule undine_mpi_module;
const MpiModule undine_mpi_module = {start, finish, abort_job};
