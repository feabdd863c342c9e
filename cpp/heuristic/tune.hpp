#pragma once

#define TUNE(name, value) constexpr double name = value
