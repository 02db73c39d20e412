#include "code_generator.h"

#include <llvm/Config/llvm-config.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/TargetParser/Host.h>

#include "emitters.h"

namespace rxjit::detail {
namespace {

void set_instructions(llvm::Function& function, Isa isa) {
  if (isa == Isa::Avx2) function.addFnAttr("target-cpu", "x86-64-v3");
  if (isa == Isa::Avx512) {
    function.addFnAttr("target-cpu", "x86-64-v4");
    function.addFnAttr("target-features", "+avx512vbmi,+avx512vbmi2,+gfni");
  }
}

}  // namespace

std::string kernel_name(std::size_t index) { return "kernel" + std::to_string(index); }

llvm::Expected<CodeGenerator> CodeGenerator::for_host() {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
#if LLVM_VERSION_MAJOR >= 21
  const llvm::Triple triple(llvm::sys::getProcessTriple());
#else
  const std::string triple = llvm::sys::getProcessTriple();
#endif
  std::string problem;
  const llvm::Target* const target = llvm::TargetRegistry::lookupTarget(triple, problem);
  if (target == nullptr) return llvm::createStringError(problem);
  return CodeGenerator(std::unique_ptr<llvm::TargetMachine>(
      target->createTargetMachine(triple, "", "", llvm::TargetOptions(), llvm::Reloc::PIC_,
                                  llvm::CodeModel::Small, llvm::CodeGenOptLevel::Less)));
}

llvm::Expected<std::string> CodeGenerator::generate(std::span<const KernelSource> sources, Isa isa,
                                                    Output output) {
  llvm::LLVMContext context;
  context.setDiscardValueNames(output == Output::MachineCode);
  llvm::Module module("rxjit", context);
  module.setDataLayout(machine_->createDataLayout());
#if LLVM_VERSION_MAJOR >= 21
  module.setTargetTriple(machine_->getTargetTriple());
#else
  module.setTargetTriple(machine_->getTargetTriple().str());
#endif
  for (std::size_t i = 0; i < sources.size(); ++i) {
    std::visit([&](const auto* source) { emit_kernel(module, kernel_name(i), isa, *source); }, sources[i]);
    set_instructions(*module.getFunction(kernel_name(i)), isa);
  }

  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  // The code generator aborts the process on IR that is not valid.
  if (llvm::verifyModule(module, &stream)) return llvm::createStringError(bytes.str().str());
  if (output == Output::Ir) {
    module.print(stream, nullptr);
  } else {
    // The emitters write IR that is already good, so only the code generator's own passes run.
    llvm::legacy::PassManager passes;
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
