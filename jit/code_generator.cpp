#include "code_generator.h"

#include <exception>

#include <llvm/Config/llvm-config.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/MCSubtargetInfo.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/TargetParser/Host.h>

#include "bounded_kernel.h"
#include "emitters.h"

namespace rxjit::detail {
namespace {

/// An object that an exception may leave half-changed, and that is then leaked rather than destroyed.
template <class T>
class Fragile {
 public:
  explicit Fragile(auto&&... arguments) : object_(new T(arguments...)) {}
  Fragile(const Fragile&) = delete;
  Fragile& operator=(const Fragile&) = delete;
  ~Fragile() {
    if (std::uncaught_exceptions() == 0) delete object_;
  }

  T& operator*() const { return *object_; }

 private:
  T* object_;
};

void set_instructions(llvm::Function& function, Isa isa) {
  if (isa == Isa::Avx2) function.addFnAttr("target-cpu", "x86-64-v3");
  if (isa == Isa::Avx512) {
    function.addFnAttr("target-cpu", "x86-64-v4");
    function.addFnAttr("target-features", "+avx512vbmi,+avx512vbmi2,+gfni");
  }
}

/// A linker turns a protection off for the whole program if one object file does not say that it has it.
void harden(llvm::Module& module, const llvm::Triple& triple) {
  const auto add_flag = [&](llvm::StringRef name) { module.addModuleFlag(llvm::Module::Min, name, 1); };
  if (triple.isX86()) {
    add_flag("cf-protection-branch");
    add_flag("cf-protection-return");
  } else {
    add_flag("branch-target-enforcement");
    add_flag("sign-return-address");
    add_flag("guarded-control-stack");
  }
  for (llvm::Function& function : module) {
    if (function.isDeclaration()) continue;
    // Profilers and crash handlers unwind from any instruction.
    function.setUWTableKind(llvm::UWTableKind::Async);
    if (triple.isX86()) continue;
    function.addFnAttr("branch-target-enforcement");
    function.addFnAttr("sign-return-address", "non-leaf");
    function.addFnAttr("sign-return-address-key", "a_key");
  }
}

Isa isa_of(const llvm::TargetMachine& machine) {
  const llvm::MCSubtargetInfo& processor = *machine.getMCSubtargetInfo();
  if (!machine.getTargetTriple().isX86() || !processor.checkFeatures("+avx2,+bmi2")) return Isa::Baseline;
  return processor.checkFeatures("+avx512bw,+avx512dq,+avx512vl,+avx512vbmi,+avx512vbmi2,+gfni") ? Isa::Avx512
                                                                                                 : Isa::Avx2;
}

void register_target([[maybe_unused]] const llvm::Triple& triple) {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
#ifdef RXJIT_HAS_X86
  if (triple.isX86()) {
    LLVMInitializeX86TargetInfo();
    LLVMInitializeX86Target();
    LLVMInitializeX86TargetMC();
    LLVMInitializeX86AsmPrinter();
  }
#endif
#ifdef RXJIT_HAS_AArch64
  if (triple.isAArch64()) {
    LLVMInitializeAArch64TargetInfo();
    LLVMInitializeAArch64Target();
    LLVMInitializeAArch64TargetMC();
    LLVMInitializeAArch64AsmPrinter();
  }
#endif
}

/// Given any other, LLVM would print a warning and go on, or abort.
bool is_known_processor(const llvm::Target& target, const auto& triple, llvm::StringRef cpu) {
  const auto describe = [&](llvm::StringRef name) {
    return std::unique_ptr<llvm::MCSubtargetInfo>(target.createMCSubtargetInfo(triple, name, ""));
  };
  return describe("")->isCPUStringValid(cpu) &&
         (!llvm::Triple(triple).isX86() || describe(cpu)->checkFeatures("+64bit"));
}

}  // namespace

std::string kernel_name(std::size_t index) { return "kernel" + std::to_string(index); }

llvm::Expected<CodeGenerator> CodeGenerator::create(llvm::StringRef triple_name, llvm::StringRef cpu) {
  const llvm::Triple parsed(triple_name.empty() ? llvm::sys::getProcessTriple()
                                                : llvm::Triple::normalize(triple_name));
  const bool is_offered =
      (parsed.getArch() == llvm::Triple::x86_64 || parsed.getArch() == llvm::Triple::aarch64) &&
      parsed.isOSBinFormatELF() && !parsed.isOSWindows() && !parsed.isX32() &&
      parsed.getEnvironment() != llvm::Triple::GNUILP32;
  if (!triple_name.empty() && !is_offered)
    return llvm::createStringError(
        "the target must be x86-64 or AArch64, with ELF, such as aarch64-linux-gnu");
  register_target(parsed);
#if LLVM_VERSION_MAJOR >= 21
  const llvm::Triple& triple = parsed;
#else
  const std::string& triple = parsed.str();
#endif
  std::string problem;
  const llvm::Target* const target = llvm::TargetRegistry::lookupTarget(triple, problem);
  if (target == nullptr)
    return llvm::createStringError("this build of rxjit has no code generator for that target");
  if (!cpu.empty() && !is_known_processor(*target, triple, cpu))
    return llvm::createStringError(
        "LLVM knows no such 64-bit processor for that target; `llc -mcpu=help` lists them");
  return CodeGenerator(std::unique_ptr<llvm::TargetMachine>(
      target->createTargetMachine(triple, cpu, "", llvm::TargetOptions(), llvm::Reloc::PIC_,
                                  llvm::CodeModel::Small, llvm::CodeGenOptLevel::Less)));
}

llvm::Expected<std::string> CodeGenerator::generate(const CompileRequest& request) {
  const Output output = request.output;
  Fragile<llvm::LLVMContext> held_context;
  llvm::LLVMContext& context = *held_context;
  context.setDiscardValueNames(output == Output::MachineCode || output == Output::Object);
  Fragile<llvm::Module> held_module("rxjit", context);
  llvm::Module& module = *held_module;
  module.setDataLayout(machine_->createDataLayout());
#if LLVM_VERSION_MAJOR >= 21
  module.setTargetTriple(machine_->getTargetTriple());
#else
  module.setTargetTriple(machine_->getTargetTriple().str());
#endif
  const bool has_cpu = !machine_->getTargetCPU().empty();
  const Isa isa = has_cpu ? isa_of(*machine_) : request.isa;
  for (std::size_t i = 0; i < request.count; ++i) {
    const std::string name = *request.name != 0 ? request.name : kernel_name(i);
    if (output == Output::MachineCode) {
      request.ir_sizes[i] = emit_bounded_kernel(module, name, isa, request.sources[i]);
    } else {
      std::visit([&](const auto* source) { emit_kernel(module, name, isa, *source); }, request.sources[i]);
    }
  }
  for (llvm::Function& function : module) {
    if (!has_cpu && !function.isDeclaration()) set_instructions(function, isa);
  }
  if (output == Output::Object) harden(module, machine_->getTargetTriple());

  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  // The code generator aborts the process on IR that is not valid.
  if (llvm::verifyModule(module, &stream)) return llvm::createStringError(bytes.str().str());
  if (output == Output::Ir) {
    module.print(stream, nullptr);
  } else {
    // The emitters write IR that is already good, so only the code generator's own passes run.
    Fragile<llvm::legacy::PassManager> held_passes;
    llvm::legacy::PassManager& passes = *held_passes;
    const auto type =
        output == Output::Assembly ? llvm::CodeGenFileType::AssemblyFile : llvm::CodeGenFileType::ObjectFile;
    machine_->Options.MCOptions.AsmVerbose = output == Output::Assembly;
    if (machine_->addPassesToEmitFile(passes, stream, nullptr, type)) {
      return llvm::createStringError("LLVM cannot write code for this processor");
    }
    passes.run(module);
  }
  return bytes.str().str();
}

}  // namespace rxjit::detail
