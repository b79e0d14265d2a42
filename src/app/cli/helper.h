/* `undine --helper JOB …`: the work that the program hands to a child process, and that `./run` asks of it. It is not
 * part of the released command line. */
#pragma once

/* `words` follow the flag. Returns the exit status. */
int helper_run(int count, char **words);
