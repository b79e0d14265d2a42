#include <stdio.h>

int main(void)
{
    puts("undine " UNDINE_VERSION);
    return 0;
}
