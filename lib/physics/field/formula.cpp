#include "physics/field/formula.hpp"

#include <muParser.h>

#include <cmath>
#include <numbers>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::physics {

sampling::Vec3 unit_vector(double theta, double phi) {
  return {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
}

Formula::Formula(const std::string& text, int dimensions)
    : parser_(std::make_unique<mu::Parser>()), dimensions_(dimensions) {
  std::map<std::string, double*> variables{{"phi", &phi_}, {"ux", &u_[0]}, {"uy", &u_[1]}};
  if (dimensions == 3) variables.insert({{"theta", &theta_}, {"uz", &u_[2]}});
  variables[dimensions == 2 ? "y" : "z"] = &height_;
  const char* names = dimensions == 2 ? "phi, ux, uy and y" : "theta, phi, ux, uy, uz and z";
  const auto refuse = [&](const std::string& reason) {
    support::refuse("system.field: cannot read {}: {}", support::quote(text), reason);
  };
  if (text.find("**") != std::string::npos) refuse("write a power with ^");
  if (text.find('=') != std::string::npos) refuse("give only the right-hand side, without =");
  try {
    parser_->ClearConst();  // its own _pi has only 13 digits
    parser_->DefineConst("pi", std::numbers::pi);
    for (const auto& [name, value] : variables) parser_->DefineVar(name, value);
    parser_->SetExpr(text);
    parser_->Eval();
    if (parser_->GetNumResults() != 1) refuse("it has a stray comma; decimals take a point");
    for (const auto& [name, value] : parser_->GetUsedVar()) {
      has_height_ = has_height_ || value == &height_;
      if (value == &height_) continue;
      constant_ = false;
      axial_ = axial_ && (name == "theta" || name == "uz");
    }
  } catch (const mu::Parser::exception_type& error) {
    if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN) {
      refuse(fmt::format("{} is unknown; in {} dimensions the variables are {}",
                         support::quote(support::trim(error.GetToken())), dimensions, names));
    }
    refuse(support::quote(error.GetMsg()));
  }
}

Formula::~Formula() = default;

double Formula::operator()(double theta, double phi, double height) {
  height_ = height;
  theta_ = theta;
  phi_ = phi;
  u_ = unit_vector(theta, phi);
  const double value = parser_->Eval();
  if (!(std::abs(value) < 1e100)) {
    support::refuse("system.field is not finite at {}phi = {:.4g}{}",
                    dimensions_ == 3 ? fmt::format("theta = {:.4g}, ", theta) : "", phi,
                    has_height_ ? fmt::format(" and the height {:.4g}", height) : "");
  }
  return value;
}

}  // namespace torsamp::physics
