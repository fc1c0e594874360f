<?xml version="1.0" encoding="UTF-8"?>
<!-- A sound board. Net A runs on top; net B dives through two vias, which clear a negative plane. -->
<IPC-2581 revision="C" xmlns="http://webstds.ipc.org/2581">
  <Content roleRef="Owner">
    <FunctionMode mode="USERDEF"/>
    <StepRef name="board"/>
    <DictionaryLineDesc units="MILLIMETER">
      <EntryLineDesc id="TRACK"><LineDesc lineEnd="ROUND" lineWidth="0.2"/></EntryLineDesc>
    </DictionaryLineDesc>
    <DictionaryStandard units="MILLIMETER">
      <EntryStandard id="PAD"><RectCenter width="1" height="1"/></EntryStandard>
      <EntryStandard id="VIA"><Circle diameter="0.8"/></EntryStandard>
      <EntryStandard id="ANTIPAD"><Circle diameter="1.2"/></EntryStandard>
    </DictionaryStandard>
  </Content>
  <LogisticHeader>
    <Role id="Owner" roleFunction="OWNER"/>
    <Enterprise id="PROJECT" code="NONE"/>
    <Person name="Designer" enterpriseRef="PROJECT" roleRef="Owner"/>
  </LogisticHeader>
  <HistoryRecord number="1" origination="2024-01-02T03:04:05Z" software="tests" lastChange="2024-01-02T03:04:05Z">
    <FileRevision fileRevisionId="A" comment="First">
      <SoftwarePackage name="tests" vendor="lepconv" revision="1"><Certification certificationStatus="SELFTEST"/></SoftwarePackage>
    </FileRevision>
  </HistoryRecord>
  <Ecad name="board">
    <CadHeader units="MILLIMETER"/>
    <CadData>
      <Layer name="TOP" layerFunction="SIGNAL" side="TOP" polarity="POSITIVE"/>
      <Layer name="PLANE" layerFunction="PLANE" side="INTERNAL" polarity="NEGATIVE"/>
      <Layer name="BOTTOM" layerFunction="SIGNAL" side="BOTTOM" polarity="POSITIVE"/>
      <Layer name="DRILL" layerFunction="DRILL" side="ALL" polarity="POSITIVE"><Span fromLayer="TOP" toLayer="BOTTOM"/></Layer>
      <Step name="board">
        <Datum x="0" y="0"/>
        <Profile><Polygon><PolyBegin x="0" y="0"/><PolyStepSegment x="30" y="0"/><PolyStepSegment x="30" y="20"/><PolyStepSegment x="0" y="20"/><PolyStepSegment x="0" y="0"/></Polygon></Profile>
        <Package name="CHIP" type="CHIP" pinOne="1" pinOneOrientation="OTHER" height="0.5">
          <Outline>
            <Polygon><PolyBegin x="-2" y="-1"/><PolyStepSegment x="2" y="-1"/><PolyStepSegment x="2" y="1"/><PolyStepSegment x="-2" y="1"/><PolyStepSegment x="-2" y="-1"/></Polygon>
            <LineDescRef id="TRACK"/>
          </Outline>
          <Pin number="1" type="SURFACE"><Location x="-1" y="0"/><StandardPrimitiveRef id="PAD"/></Pin>
          <Pin number="2" type="SURFACE"><Location x="1" y="0"/><StandardPrimitiveRef id="PAD"/></Pin>
        </Package>
        <Component refDes="R1" packageRef="CHIP" part="RES" layerRef="TOP" mountType="SMT"><Location x="10" y="10"/></Component>
        <Component refDes="R2" packageRef="CHIP" part="RES" layerRef="TOP" mountType="SMT"><Location x="20" y="10"/></Component>
        <LayerFeature layerRef="TOP">
          <Set net="A">
            <Pad><Location x="11" y="10"/><StandardPrimitiveRef id="PAD"/><PinRef componentRef="R1" pin="2"/></Pad>
            <Pad><Location x="19" y="10"/><StandardPrimitiveRef id="PAD"/><PinRef componentRef="R2" pin="1"/></Pad>
            <Features><Line startX="11" startY="10" endX="19" endY="10"><LineDescRef id="TRACK"/></Line></Features>
          </Set>
          <Set net="B">
            <Pad><Location x="9" y="10"/><StandardPrimitiveRef id="PAD"/><PinRef componentRef="R1" pin="1"/></Pad>
            <Pad><Location x="21" y="10"/><StandardPrimitiveRef id="PAD"/><PinRef componentRef="R2" pin="2"/></Pad>
            <Features><Line startX="9" startY="10" endX="9" endY="5"><LineDescRef id="TRACK"/></Line></Features>
            <Features><Line startX="21" startY="10" endX="21" endY="5"><LineDescRef id="TRACK"/></Line></Features>
          </Set>
          <Set net="B" padUsage="VIA">
            <Pad><Location x="9" y="5"/><StandardPrimitiveRef id="VIA"/></Pad>
            <Pad><Location x="21" y="5"/><StandardPrimitiveRef id="VIA"/></Pad>
          </Set>
          <!-- TOP -->
        </LayerFeature>
        <LayerFeature layerRef="PLANE">
          <Set>
            <Features><Location x="9" y="5"/><StandardPrimitiveRef id="ANTIPAD"/></Features>
            <Features><Location x="21" y="5"/><StandardPrimitiveRef id="ANTIPAD"/></Features>
          </Set>
        </LayerFeature>
        <LayerFeature layerRef="BOTTOM">
          <Set net="B"><Features><Line startX="9" startY="5" endX="21" endY="5"><LineDescRef id="TRACK"/></Line></Features></Set>
        </LayerFeature>
        <LayerFeature layerRef="DRILL">
          <Set net="B"><Hole name="V1" diameter="0.4" platingStatus="VIA" plusTol="0" minusTol="0" x="9" y="5"/></Set>
          <Set net="B"><Hole name="V2" diameter="0.4" platingStatus="VIA" plusTol="0" minusTol="0" x="21" y="5"/></Set>
          <!-- DRILL -->
        </LayerFeature>
      </Step>
    </CadData>
  </Ecad>
</IPC-2581>
