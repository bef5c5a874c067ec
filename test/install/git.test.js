import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import t from "tap";
import { CHECKOUT } from "../../dist/dev/setup/cache.js";
import { checkContents, checkFollow, checkImport, checkLocate, emptyFolder, projectWith, runIn } from "./consumer.js";

/** What a commit of the working tree would hold, so that changes are tested before they are committed. */
async function repositoryOfWorkingTree(t) {
  const repository = emptyFolder(t);
  const files = await runIn(CHECKOUT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(repository, file));
  }
  const settings = ["user.name=test", "user.email=test@test.invalid", "commit.gpgSign=false"].flatMap((s) => ["-c", s]);
  for (const args of [["init"], ["add", "."], ["commit", "--no-verify", "-m", "Snapshot"]]) {
    await runIn(repository, "git", ...settings, ...args);
  }
  return repository;
}

const IN_A_CLONE = { skip: !existsSync(join(CHECKOUT, ".git")) && !process.env.CI && "this is not a git clone" };

t.test("installed from a git URL, it builds itself", IN_A_CLONE, async (t) => {
  const project = await projectWith(t, `git+${pathToFileURL(await repositoryOfWorkingTree(t))}`);
  await checkLocate(t, project);
  await checkFollow(t, project);
  checkContents(t, project);
  await checkImport(t, project);
});

t.test("npx goicp works in the clone itself", (t) => checkLocate(t, CHECKOUT));
