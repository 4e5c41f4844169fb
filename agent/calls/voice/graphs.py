"""Rewrites the voice's ONNX graph into forms that run faster."""

from typing import Any

import numpy as np
import onnx
from onnx import helper, numpy_helper

# Seven bits, since products of eight overflow on x86 processors that lack VNNI.
_LARGEST_WEIGHT = 63
_TO_THE_END = 2**30


def input_of(model: onnx.ModelProto, node_name: str) -> str:
    """The name of the tensor that a node takes."""
    return next(node.input[0] for node in model.graph.node if node.name == node_name)


def part(model: onnx.ModelProto, inputs: list[str], output: str) -> onnx.ModelProto:
    """What lies between some tensors and another.

    ONNX's own extractor takes a minute over this graph.
    """
    needed, nodes = {output}, []
    for node in reversed(model.graph.node):
        if needed.difference(inputs).intersection(node.output):
            nodes.append(node)
            needed.update(node.input)
    declared = {value.name: value for value in model.graph.input}
    *given, made = (
        declared.get(name)
        or helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, None)
        for name in [*inputs, output]
    )
    weights = [weight for weight in model.graph.initializer if weight.name in needed]
    graph = helper.make_graph(nodes[::-1], "voice", given, [made], weights)
    return helper.make_model(
        graph, opset_imports=model.opset_import, ir_version=model.ir_version
    )


def without_mask(model: onnx.ModelProto, mask: str) -> onnx.ModelProto:
    """The graph for one clause at a time, none of whose frames is padding."""
    graph = model.graph
    graph.input.remove(next(each for each in graph.input if each.name == mask))
    ones = np.ones((1, 1, 1), np.float32)
    graph.initializer.append(numpy_helper.from_array(ones, mask))
    return model


def as_images(model: onnx.ModelProto) -> onnx.ModelProto:
    """The same convolutions over images one pixel high, which have faster kernels."""
    weights = {weight.name: weight for weight in model.graph.initializer}
    for node in model.graph.node:
        if node.op_type in ("Conv", "ConvTranspose"):
            weights[node.input[1]].dims.insert(2, 1)
            for attribute in node.attribute:
                if attribute.name == "pads":
                    attribute.ints[:] = [0, attribute.ints[0], 0, attribute.ints[1]]
                elif attribute.ints:
                    attribute.ints.insert(0, 1)
    return model


def in_integers(model: onnx.ModelProto, prefix: str) -> onnx.ModelProto:
    """The convolutions whose names begin so become products of 8-bit matrices."""
    graph = model.graph
    nodes: list[onnx.NodeProto] = []
    for node in graph.node:
        if node.op_type == "Conv" and node.name.startswith(prefix):
            nodes += _IntegerConvolution(graph, node).nodes
        else:
            nodes.append(node)
    del graph.node[:]
    graph.node.extend(nodes)
    model.opset_import.append(helper.make_opsetid("com.microsoft", 1))
    return part(model, [each.name for each in graph.input], graph.output[0].name)


class _IntegerConvolution:
    """Lays each frame's neighbours beside it, and multiplies by the flat kernel."""

    def __init__(self, graph: onnx.GraphProto, conv: onnx.NodeProto) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self._graph = graph
        self._name = conv.output[0]
        source, kernel_name, bias = conv.input
        stored = next(each for each in graph.initializer if each.name == kernel_name)
        kernel = numpy_helper.to_array(stored)
        outputs, _, width = kernel.shape
        matrix = kernel.transpose(2, 1, 0).reshape(-1, outputs)
        scales = np.abs(matrix).max(axis=0) / _LARGEST_WEIGHT + 1e-12
        frames = self._add("Transpose", source, perm=[0, 2, 1])
        product = self._add(
            "DynamicQuantizeMatMul",
            self._with_neighbours(frames, width) if width > 1 else frames,
            np.round(matrix / scales).astype(np.int8),
            scales.astype(np.float32),
            "",
            bias,
            domain="com.microsoft",
        )
        self._add("Transpose", product, perm=[0, 2, 1])
        self.nodes[-1].output[0] = self._name

    def _with_neighbours(self, frames: str, width: int) -> str:
        padded = self._add("Pad", frames, np.array([0, width // 2, 0] * 2))
        shifted = []
        for shift in range(width):
            end = shift - width + 1 or _TO_THE_END
            start_end_axis = np.array([[shift], [end], [1]])
            shifted.append(self._add("Slice", padded, *start_end_axis))
        return self._add("Concat", *shifted, axis=2)

    def _add(self, operator: str, *inputs: str | np.ndarray, **attributes: Any) -> str:
        output = f"{self._name}/{len(self.nodes)}"
        names = []
        for number, given in enumerate(inputs):
            if isinstance(given, np.ndarray):
                constant = numpy_helper.from_array(given, f"{output}/{number}")
                self._graph.initializer.append(constant)
                given = constant.name
            names.append(given)
        self.nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output
