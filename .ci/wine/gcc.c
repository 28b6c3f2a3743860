/* A gcc.exe for Wine, which passes its arguments on to the MinGW of the Linux outside.
   Wine can start a Linux program but not wait for it, so the status comes back in a file. */
#include <stdio.h>
#include <windows.h>

int main(int count, char **arguments) {
  FILE *file = fopen("gcc.sh", "wb");
  if (!file) return 1;
  fputs("export PATH=/usr/bin:/bin TMPDIR=.; x86_64-w64-mingw32-gcc", file);
  for (int index = 1; index < count; index++) fprintf(file, " '%s'", arguments[index]);
  fputs(" >gcc.log 2>&1; echo $? >>gcc.log; mv gcc.log gcc.done\n", file);
  fclose(file);

  STARTUPINFOA startup = {.cb = sizeof startup};
  PROCESS_INFORMATION started;
  char line[1000] = "sh gcc.sh";
  if (!CreateProcessA("Z:\\bin\\sh", line, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &started)) {
    return 1;
  }
  while (!(file = fopen("gcc.done", "rb"))) Sleep(10);
  while (fgets(line, sizeof line, file)) fputs(line, stderr);
  return atoi(line);
}
