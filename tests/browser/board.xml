<?xml version="1.0" encoding="UTF-8"?>
<!-- 40 by 20 mm, with large shapes at round coordinates for view.test.mjs to point at. -->
<IPC-2581 revision="C" xmlns="http://webstds.ipc.org/2581">
  <Content roleRef="Owner">
    <FunctionMode mode="USERDEF"/>
    <StepRef name="board"/>
    <DictionaryStandard units="MILLIMETER">
      <EntryStandard id="pad"><RectCenter width="3" height="3"/></EntryStandard>
    </DictionaryStandard>
  </Content>
  <Ecad name="board">
    <CadHeader units="MILLIMETER"/>
    <CadData>
      <Layer name="Silk" layerFunction="SILKSCREEN" side="TOP" polarity="POSITIVE"/>
      <Layer name="Top" layerFunction="CONDUCTOR" side="TOP" polarity="POSITIVE"/>
      <Layer name="Bottom" layerFunction="CONDUCTOR" side="BOTTOM" polarity="POSITIVE"/>
      <Step name="board">
        <Datum x="0" y="0"/>
        <Profile>
          <Polygon>
            <PolyBegin x="0" y="0"/>
            <PolyStepSegment x="40" y="0"/>
            <PolyStepSegment x="40" y="20"/>
            <PolyStepSegment x="0" y="20"/>
            <PolyStepSegment x="0" y="0"/>
          </Polygon>
        </Profile>
        <Package name="TWO-PADS" type="OTHER" pinOneOrientation="OTHER">
          <Pin number="1" type="SURFACE"><Location x="-3" y="0"/><StandardPrimitiveRef id="pad"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="3" y="0"/><StandardPrimitiveRef id="pad"/></Pin>
        </Package>
        <Component refDes="R1" packageRef="TWO-PADS" part="1K" layerRef="Top" mountType="SMT">
          <Location x="10" y="10"/>
        </Component>
        <LayerFeature layerRef="Silk">
          <Set mystery="a warning for the page to list">
            <Features>
              <Text textString="T" fontSize="10">
                <BoundingBox lowerLeftX="30" lowerLeftY="1" upperRightX="36" upperRightY="11"/>
              </Text>
            </Features>
          </Set>
        </LayerFeature>
        <LayerFeature layerRef="Top">
          <Set net="IN">
            <Pad><Location x="7" y="10"/><StandardPrimitiveRef id="pad"/><PinRef componentRef="R1" pin="1"/></Pad>
          </Set>
          <Set net="&lt;/script&gt;&lt;img src=x&gt;">
            <Pad><Location x="13" y="10"/><StandardPrimitiveRef id="pad"/><PinRef componentRef="R1" pin="2"/></Pad>
          </Set>
          <Set net="CLOCK">
            <Features>
              <Line startX="4" startY="16" endX="16" endY="16"><LineDesc lineEnd="ROUND" lineWidth="2"/></Line>
            </Features>
          </Set>
        </LayerFeature>
        <LayerFeature layerRef="Bottom">
          <Set net="RETURN">
            <Features>
              <Line startX="4" startY="4" endX="16" endY="4"><LineDesc lineEnd="ROUND" lineWidth="2"/></Line>
            </Features>
          </Set>
        </LayerFeature>
      </Step>
    </CadData>
  </Ecad>
</IPC-2581>
