"""A short run of `./dev bench soak`."""
from harness import Test, bytes_in, eventually
from soak import DAYS_KEPT, Plan, Soak


class SoakTest(Test):
    def test_the_good_robots_histories_are_those_of_an_undisturbed_server(self) -> None:
        plan = Plan(days=4, sites=2, robots=6)
        soak = Soak(self.folder, plan)
        self.addCleanup(soak.close)
        soak.run()

        for calm, troubled in soak.histories():
            self.assertTrue(calm)
            self.assertEqual(troubled, calm)
        kept_mib = soak.uploaded_mib * DAYS_KEPT / plan.days
        eventually(lambda: bytes_in(soak.troubled.store) / 2**20 < 1.5 * kept_mib)
        eventually(lambda: soak.troubled.server.metric("revisit_calls_open") == 0)
        eventually(lambda: "backup made" in soak.troubled.server.log())
        self.assertIn("0 damaged", soak.restore_latest_backup())
