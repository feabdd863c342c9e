"""Headless Chromium for local files. Nothing here may reach another host."""

import os
import shutil
from contextlib import contextmanager
from unittest import mock

import pytest

_FLAGS = (
    "--headless=new",
    # Chromium's sandbox refuses to run as root, as in a container.
    "--no-sandbox",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--no-pings",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-breakpad",
    "--disable-component-update",
    "--disable-default-apps",
    "--disable-domain-reliability",
    "--disable-extensions",
    "--disable-sync",
    "--disable-features=DnsOverHttps,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,Translate",
    "--host-resolver-rules=MAP * ~NOTFOUND",
)


@contextmanager
def chromium():
    """Skips the test when the browser is missing; with CI set, fails it."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    driver_program = shutil.which("chromedriver")
    if not (program and driver_program):
        give_up = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
        give_up("Chromium and its driver are missing (Debian: apt install chromium chromium-driver)")
    # Selenium's manager would look for drivers online and send statistics, and the driver needs no proxy.
    with mock.patch.dict(os.environ, SE_OFFLINE="true", SE_AVOID_STATS="true", no_proxy="*"):
        from selenium.webdriver import Chrome, ChromeOptions, ChromeService

        options = ChromeOptions()
        options.binary_location = program
        for flag in _FLAGS:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        with Chrome(options, ChromeService(executable_path=driver_program)) as driver:
            yield driver


def set_screen(driver, width, height=900):
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
