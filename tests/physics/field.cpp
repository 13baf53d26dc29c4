#include <numbers>

#include "physics/field/expansion.hpp"
#include "physics/field/formula.hpp"
#include "physics/forces.hpp"
#include "studies.hpp"

namespace {

using namespace torsamp;

/// Holds what the kernels compute against the formula itself, and against the series' own torque.
void check_field(const std::string& text, int dimensions) {
  CAPTURE(text, dimensions);
  const sampling::Field field = physics::expand_field(text, dimensions, true);
  physics::Formula formula(text, dimensions);
  auto study = study_of({{"system.model", fmt::format("ideal-{}d", dimensions)},
                         {"system.particles", "37"},
                         {"dynamics.precision", "double"}});
  study.system.start = started(study)->configuration();
  for (const std::string& target : physics::simd_targets()) {
    const OnTarget on(target);
    const auto rows = physics::forces_at_start(study, field);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const double* row = study.system.start->row(i);
      const double theta = dimensions == 2 ? std::numbers::pi / 2 : std::acos(row[5]);
      const double phi = dimensions == 2 ? row[2] : std::atan2(row[4], row[3]), h = 1e-6;
      REQUIRE(rows[i][0] == Approx(formula(theta, phi)).epsilon(0).margin(1e-9));
      const double slope = (formula(theta, phi + h) - formula(theta, phi - h)) / (2 * h);
      REQUIRE(rows[i].back() == Approx(-slope).epsilon(0).margin(1e-6));
      const sampling::Vec3 torque = field.torque(physics::unit_vector(theta, phi));
      for (int axis = 0; dimensions == 3 && axis < 3; ++axis) {
        REQUIRE(rows[i][4 + axis] == Approx(torque[axis]).epsilon(0).margin(1e-8));
      }
    }
  }
}

}  // namespace

TEST_CASE("the field's series is its formula") {
  for (const char* text : {"0", "2.5", "-0.5*sin(phi-pi/4)^2", "-8*cos(phi)^20", "cos(24*phi)",
                           "ux*uy+0.3*ux", "exp(3*cos(phi))/(1.2+sin(2*phi))"}) {
    check_field(text, 2);
  }
  for (const char* text : {"-1", "-0.5*cos(theta)^2", "cos(12*theta)", "-6*exp(-40*sin(theta)^2)",
                           "sin(theta)^2*cos(2*phi)", "-(0.6*ux+0.8*uz)^2+0.5*(ux-uy)^2+uy*uz^2",
                           "-8*(0.6*ux+0.48*uy+0.64*uz)^20", "exp(2*ux*uz+uy)", "ux^4+uy^4+uz^4"}) {
    check_field(text, 3);
  }
}

TEST_CASE("a series has no needless terms") {
  const auto terms = [](const char* text, int dimensions) {
    return physics::expand_field(text, dimensions, false).terms.size();
  };
  CHECK(terms("0", 2) == 0);
  CHECK(terms("-0.5*cos(phi)^2", 2) == 2);
  CHECK(terms("cos(24*phi)", 2) == 1);
  CHECK(terms("cos(12*theta)", 3) == 1);
  CHECK(terms("ux*uz", 3) == 1);
  CHECK(physics::expand_field("3*(ux^2+uy^2)^2", 3, false).is_axial());
}

TEST_CASE("a field that cannot be used is refused with the reason") {
  const auto refused = [](const char* text, int dimensions, const char* reason) {
    CAPTURE(text);
    CHECK_THROWS_WITH(physics::expand_field(text, dimensions, false),
                      says("system.field") && says(reason));
  };
  refused("cos(phi", 2, "cannot read");
  refused("cos(psi)", 2, "is unknown");
  refused("cos(theta)^2", 2, "phi, ux, uy and y");
  refused("0,5*cos(2*phi)", 2, "comma");
  refused("cos(phi)**2", 2, "with ^");
  refused("phi=1", 2, "without =");
  refused("1/0", 2, "not finite");
  refused("sqrt(ux)", 2, "not finite");
  for (const char* text : {"abs(cos(phi))", "phi", "cos(phi/2)", "ux^2>0.5", "cos(4096*phi)"}) {
    refused(text, 2, "not smooth");
  }
  for (const char* text : {"sin(theta)", "theta^2", "cos(2*phi)", "abs(ux)"}) {
    refused(text, 3, "not smooth");
  }
  refused("cos(phi)", 2, "polar");
  refused("ux^2+1e-3*uz", 3, "polar");
}
