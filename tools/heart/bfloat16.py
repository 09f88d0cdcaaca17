"""Kokoro with its vocoder in bfloat16, which is faster on a processor that has such instructions."""

import sys
from itertools import count
from typing import Any

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray
from onnx import helper, numpy_helper
from onnx.utils import Extractor

sys.modules["openvino_telemetry"] = None  # type: ignore[assignment]  # OpenVINO then sends no usage statistics
import openvino  # noqa: E402

# The vocoder's convolutions lie between these tensors. Timing, pitch, excitation and the inverse STFT stay in float32.
GENERATOR = "/decoder/decoder/generator/"
VOCODER_INPUTS = {
    GENERATOR + "LeakyRelu_output_0": [1, 512, "frames"],
    GENERATOR + "Concat_3_output_0": [1, 22, "steps"],
    "/decoder/Slice_output_0": [1, 128],
}
VOCODER_OUTPUTS = {GENERATOR + "LeakyRelu_2_output_0": [1, 128, "steps"]}
# sin(pi t) / t as a polynomial in t squared, highest power first; good to 0.0002 where |t| <= 0.5.
SINE_SERIES = (2.3125, -5.140625, 3.140625)


def replace_sines(graph: onnx.GraphProto) -> None:
    """Put a polynomial in place of OpenVINO's slow sine. The sign is lost, but every sine here is squared."""
    nodes: list[onnx.NodeProto] = []
    names = (f"sine_{number}" for number in count())

    def constant(value: float) -> str:
        graph.initializer.append(numpy_helper.from_array(np.array(value, np.float32), name := next(names)))
        return name

    def apply(operation: str, *inputs: str) -> str:
        nodes.append(helper.make_node(operation, inputs, [name := next(names)]))
        return name

    for node in graph.node:
        if node.op_type != "Sin":
            nodes.append(node)
            continue
        turns = apply("Mul", node.input[0], constant(1 / np.pi))
        rest = apply("Sub", turns, apply("Round", turns))
        square = apply("Mul", rest, rest)
        series = constant(SINE_SERIES[0])
        for coefficient in SINE_SERIES[1:]:
            series = apply("Add", apply("Mul", square, series), constant(coefficient))
        nodes.append(helper.make_node("Mul", [series, rest], node.output))
    del graph.node[:]
    graph.node.extend(nodes)


class SplitSession:
    """Runs the model like an onnxruntime session, but hands the vocoder to OpenVINO."""

    def __init__(self, model_file: str, options: onnxruntime.SessionOptions) -> None:
        model = onnx.load(model_file)
        for name, shape in (VOCODER_INPUTS | VOCODER_OUTPUTS).items():
            model.graph.value_info.append(helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, shape))
        extract = Extractor(model).extract_model
        head = extract([tensor.name for tensor in model.graph.input], list(VOCODER_INPUTS))
        vocoder = extract(list(VOCODER_INPUTS), list(VOCODER_OUTPUTS))
        tail = extract(list(VOCODER_OUTPUTS), [model.graph.output[0].name])
        replace_sines(vocoder.graph)
        core = openvino.Core()
        settings = {"INFERENCE_NUM_THREADS": 1, "INFERENCE_PRECISION_HINT": "bf16", "ENABLE_CPU_PINNING": False}
        self.head = onnxruntime.InferenceSession(head.SerializeToString(), options)
        self.vocoder = core.compile_model(core.read_model(vocoder.SerializeToString()), "CPU", settings)
        self.tail = onnxruntime.InferenceSession(tail.SerializeToString(), options)

    def run(self, outputs: list[str] | None, inputs: dict[str, NDArray[Any]]) -> list[NDArray[np.float32]]:
        """The model's outputs for these inputs."""
        features = dict(zip(VOCODER_INPUTS, self.head.run(None, inputs), strict=True))
        return self.tail.run(outputs, dict.fromkeys(VOCODER_OUTPUTS, self.vocoder(features)[0]))
