"""What ./dev does about missing packages, on a made-up system that has none."""

import subprocess

from shipping_support import ENVIRONMENT, SOURCE, ShippingTest

DEBIAN_12 = 'ID=debian\nVERSION_ID="12"\n'
DEBIAN_13 = 'ID=debian\nVERSION_ID="13"\n'
OTHERS = ('ID=debian\nVERSION_ID="11"\n', 'ID=ubuntu\nID_LIKE=debian\nVERSION_ID="24.04"\n', "")


class DevTest(ShippingTest):
    def setUp(self) -> None:
        super().setUp()
        for name, script in {"dpkg-query": "exit 1", "apt-get": 'echo apt-get "$@"',
                             "sudo": 'exec "$@"'}.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / name).chmod(0o755)

    def install_on(self, system: str, skip: str = "") -> subprocess.CompletedProcess[str]:
        (self.folder / "os-release").write_text(system)
        return subprocess.run(
            [SOURCE / "dev", "install", "build"], capture_output=True, text=True,
            env={**ENVIRONMENT, "PATH": f"{self.folder}:{ENVIRONMENT['PATH']}",
                 "OS_RELEASE_FILE": str(self.folder / "os-release"), "DEV_SKIP_INSTALL": skip})

    def test_debian_gets_its_packages(self) -> None:
        for system in (DEBIAN_12, DEBIAN_13):
            done = self.install_on(system)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertRegex(done.stdout, "apt-get install .* libcadical-dev")

    def test_another_system_gets_advice(self) -> None:
        for system in OTHERS:
            done = self.install_on(system)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            for advice in ("libcadical-dev", "DEV_SKIP_INSTALL=1", "docker run"):
                self.assertIn(advice, done.stderr)

    def test_packages_can_be_left_to_the_user(self) -> None:
        done = self.install_on(OTHERS[0], skip="1")
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))
