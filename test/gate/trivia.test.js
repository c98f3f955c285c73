// biome-ignore-all lint/suspicious/noTemplateCurlyInString: The samples are source code.
import { expect, test } from 'vitest';
import { isCiConfig, isLockfile, isProse } from '../../src/gate/trivia/paths.ts';
import { changesOnlyVersions } from '../../src/gate/trivia/versions.ts';
import { meansTheSame } from '../../src/gate/trivia/white-space.ts';

test.each([
  [
    isProse,
    'README.md docs/a.rst LICENSE docs/a.txt license.txt',
    'a.mdx docs/requirements.txt docs/CMakeLists.txt words.txt README.js test/fixtures/a.md bin/news',
  ],
  [
    isCiConfig,
    '.github/workflows/a.yml .gitlab-ci.yml .circleci/config.yml Jenkinsfile',
    '.github/workflows/a.sh .github/actions/a/index.js src/ci.yml',
  ],
  [isLockfile, 'a/Cargo.lock go.sum Package.resolved gradle.lockfile', 'src/file.lock lock.js go.mod'],
])('paths are told apart by %o', (matches, yes, no) => {
  expect(`${yes} ${no}`.split(' ').filter(matches)).toEqual(yes.split(' '));
});

test.each([
  ['a.js', 'function f(a,b){return a+b;}', 'function f(a, b) {\r\n  return a + b;\r\n}\r\n'],
  ['a.js', 'x=-1;f(a).b() // c \n', 'x = -1;\n\nf(\n  a\n)\n  .b()   // c\n'],
  ['a.ts', 'const a=`x ${b(`y`)}`,r=/"/', 'const a = `x ${b(`y`)}`, r = /"/'],
  ['a.jsx', 'f(<p>\na\n</p>)', 'f(<p>\n  a\n</p>)'],
  ['a.json', '{"a":[1,2]}', '{\n  "a": [1, 2]\n}\n'],
  ['a.c', '#include <a.h>\nint f(){return 1;}', '#include <a.h> \n\nint f()\n{\n\treturn 1;\n}\n'],
  ['a.go', 'func f(){\nx:=1\n}', 'func f() {\n\tx := 1\n}\n'],
  ['a.rs', "fn f<'a>(x:&'a str){}", "fn f<'a>(x: &'a str) {}"],
  ['a.py', 'def f(a,b):  \n    x=f"{a}"\n', 'def f(\n    a, b\n):\n\n    x = f"{a}"\n'],
  ['a.css', 'a{color:red}', 'a {\n  color: red\n}\n'],
  ['a.php', '<?php\n$a=1;', '<?php\n\n$a = 1;\n'],
  ['a.sh', 'if a; then\necho "$b" \nfi', 'if a; then\n  echo "$b"\nfi\n'],
  ['a.rb', 'def f\n1\nend', 'def f\n  1\nend\n'],
  ['a.yml', 'a:   1  \nb: 2', 'a: 1\n\nb: 2\n'],
  ['a.toml', 'a=1', 'a = 1\n'],
  ['a.md', 'a \nb\n\n\n|c|', 'a\nb\n\n| c |\n'],
])('layout has no meaning in %s: %j', (path, before, after) => {
  expect(meansTheSame(path, before, after)).toBe(true);
});

test.each([
  ['a.js', 'f("a b")', 'f("a  b")'],
  ['a.js', 'f(`a\nb`)', 'f(`a\n  b`)'],
  ['a.js', 'f(`${g(`a b`)}`)', 'f(`${g(`a  b`)}`)'],
  ['a.js', 'f(/a, b/)', 'f(/a,b/)'],
  ['a.js', 'if (a) /a, b/.test(c)', 'if (a) /a,b/.test(c)'],
  ['a.js', 'typeof a', 'typeofa'],
  ['a.js', 'a + +b', 'a ++b'],
  ['a.js', 'a++ + b', 'a + ++b'],
  ['a.js', 'a\n++\nb', 'a++\nb'],
  ['a.js', '// a\nf()', '// a f()'],
  ['a.js', 'return (a)', 'return\n(a)'],
  ['a.jsx', 'f(<p>a, b</p>)', 'f(<p>a,b</p>)'],
  ['a.c', '#define A (x)', '#define A(x)'],
  ['a.c', '#define A\nb;', '#define A b;'],
  ['a.c', '#define A \\\n b\n', '#define A \\ \n b\n'],
  ['a.cpp', 'R"(" a, b ")"', 'R"(" a,b ")"'],
  ['a.cs', '$"{f("a, b")}"', '$"{f("a,b")}"'],
  ['a.kt', '"${f("a, b")}"', '"${f("a,b")}"'],
  ['a.go', 'x := `a\nb`', 'x := `a\n\tb`'],
  ['a.rs', 'r#"" a, b ""#', 'r#"" a,b ""#'],
  ['a.swift', 'f(a - b)', 'f(a -b)'],
  ['a.php', '<?php ?>a, b', '<?php ?>a,b'],
  ['a.php', '<?php f();', '\n<?php f();'],
  ['a.css', 'a .b{}', 'a.b{}'],
  ['a.css', 'a :hover{}', 'a:hover{}'],
  ['a.py', 'if a:\n  b()\n  c()', 'if a:\n  b()\nc()'],
  ['a.py', 'a = """\nb\n"""', 'a = """\nb \n"""'],
  ['a.py', 'f"{g("a, b")}"', 'f"{g("a,b")}"'],
  ['a.yml', 'a:\n  b: 1', 'a:\nb: 1'],
  ['a.yml', 'a: |\n  b\n', 'a: |\n  b \n'],
  ['a.sh', 'a=1', 'a = 1'],
  ['a.sh', 'a\n', 'a\r\n'],
  ['a.sh', 'cat <<E\na\nE', 'cat <<E\n a\nE'],
  ['a.sh', 'a "\nb"', 'a "\n b"'],
  ['a.sh', 'a \\\nb', 'a \\ \nb'],
  ['a.sh', '#!/bin/sh\n', '\n#!/bin/sh\n'],
  ['a.rb', 'a = <<"E"\nb\nE', 'a = <<"E"\n b\nE'],
  ['a.md', 'a\n\nb', 'a\n\n    b'],
  ['a.md', 'a\nb', 'a  \nb'],
  ['a.md', '```\na\n```', '```\na \n```'],
  ['Makefile', 'a:\n\tb', 'a:\n  b'],
  ['fixtures/a.json', '{}', '{ }'],
])('white space has meaning in %s: %j', (path, before, after) => {
  expect(meansTheSame(path, before, after)).toBe(false);
});

// In each, 1.2.3 is the version of the dependency "left", and 7.0 is some other number.
test.each([
  ['package.json', '{"version":"7.0","dependencies":{"left":"^1.2.3"}}'],
  ['package.json', '{"scripts":{"a":"7.0"},"devDependencies":{"a":"npm:left@1.2.3"}}'],
  ['composer.json', '{"require":{"php":">=7.0","a/left":"^1.2.3"}}'],
  ['Cargo.toml', '[dependencies]\nleft = { version = "1.2.3", features = ["7.0"] }'],
  ['pyproject.toml', '[project]\nrequires-python = ">=7.0"\ndependencies = ["left[a]>=1.2.3,<9"]'],
  ['pyproject.toml', '[tool.poetry.dependencies]\npython = "^7.0"\nleft = "^1.2.3"'],
  ['Pipfile', '[packages]\nleft = "==1.2.3"\n[requires]\npython_version = "7.0"'],
  ['requirements-dev.txt', 'left==1.2.3 ; python_version < "7.0" \\\n  --hash=sha256:1.2.3\n'],
  ['setup.py', 'setup(python_requires=">=7.0", install_requires=["left[a]>=1.2.3"])'],
  ['setup.cfg', '[options]\ninstall_requires =\n  left>=1.2.3\npython_requires = >=7.0'],
  ['go.mod', 'go 7.0\n\nrequire (\n\ta.com/left v1.2.3 // indirect\n)\n'],
  ['go.mod', 'go 7.0\nrequire a.com/left v1.2.3\n'],
  ['build.gradle.kts', 'version = "7.0"\ndependencies {\n  implementation("a:left:1.2.3")\n}'],
  ['build.gradle', 'ext.v = "1.2.3"\next.w = "7.0"\n  api "a:left:$v"'],
  [
    'gradle/libs.versions.toml',
    '[versions]\nv = "1.2.3"\nsdk = "7.0"\n[libraries]\na = { module = "a:left", version.ref = "v" }',
  ],
  [
    'pom.xml',
    '<version>7.0</version><dependency><artifactId>left</artifactId><version>1.2.3</version></dependency>',
  ],
  [
    'pom.xml',
    '<properties><v>1.2.3</v><w>7.0</w></properties><dependency>left<version>${v}</version></dependency>',
  ],
  ['build.sbt', 'version := "7.0"\nlibraryDependencies += "a" %% "left" % "1.2.3"'],
  ['Gemfile', 'ruby "7.0"\ngem "left", "~> 1.2.3", require: false'],
  ['Package.swift', '.iOS("7.0"), .package(url: "https://a/left", from: "1.2.3")'],
  ['a.csproj', '<Version>7.0</Version><PackageReference Include="left" Version="1.2.3" />'],
  ['pubspec.yaml', 'version: 7.0\ndependencies:\n  left: ^1.2.3'],
  ['mix.exs', 'version: "7.0"\ndefp deps do\n[{:left, "~> 1.2.3"}]\nend'],
])('only a new version of a dependency passes in %s: %j', (path, text) => {
  const passes = (from, to) => changesOnlyVersions(path, text, text.replaceAll(from, to));
  expect(passes('1.2.3', '2.0.0')).toBe(true);
  expect(passes('7.0', '8.0')).toBe(false);
  expect(passes('left', 'right')).toBe(false);
  expect(passes('1.2.3', 'git+https://example.com/a#1.2.3')).toBe(false);
});

test.each([
  { a: '1.0.0', b: '1.0.0' },
  {},
  { a: 'npm:b@1.0.0' },
  { a: '1user/repo' },
  { a: '1.tgz' },
  { a: '*' },
])('the dependencies %j are a decision', (dependencies) => {
  const [before, after] = [{ a: '1.0.0' }, dependencies].map((each) =>
    JSON.stringify({ dependencies: each }),
  );
  expect(changesOnlyVersions('package.json', before, after)).toBe(false);
});
